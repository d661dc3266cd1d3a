/** The sidebar's histogram. Its bars can be drawn with a pointer or a finger, or set by keys. */

import { drawHistogram } from "privnet/histogram.js";

const HEADROOM = 1.2; // so that the tallest bar can still be raised
const KEY_STEPS = 20; // presses from nothing to the top
const KEY_PAUSE_MS = 400;

class Histogram {
  constructor(root) {
    this.plot = root.querySelector(".plot");
    this.hint = root.querySelector(".hint");
    this.active = 0;
    this.plot.onpointerdown = (event) => this.#startStroke(event);
    this.plot.onpointermove = (event) => this.stroke && this.#continueStroke(event);
    this.plot.onpointerup = () => this.stroke && this.#send();
    // The browser cancels a stroke when it takes a swipe up or down as a scroll.
    this.plot.onpointercancel = () => this.#revert();
    this.plot.onkeydown = (event) => this.#press(event);
    this.plot.addEventListener("focusin", () => this.#say("← → choose a bar, ↑ ↓ set its height"));
    this.plot.addEventListener("focusout", () => this.#say());
  }

  /** Show what the server has, unless the user is in the middle of a change. */
  show(heights) {
    this.settled = heights;
    if (this.stroke || this.timer) return;
    this.heights = [...heights];
    this.top = HEADROOM * Math.max(...heights);
    this.active = Math.min(this.active, heights.length - 1);
    this.#draw();
  }

  #draw() {
    drawHistogram(this.plot, this.heights, this.top);
    [...this.plot.children].forEach((bar, position) => {
      Object.assign(bar, { role: "slider", ariaOrientation: "vertical", ariaLabel: bar.title.split(":")[0] });
      Object.assign(bar, { ariaValueMin: 0, ariaValueNow: this.heights[position], ariaValueMax: this.#rounded(this.top) });
      bar.tabIndex = position === this.active ? 0 : -1;
    });
  }

  #startStroke(event) {
    if (event.button) return;
    this.plot.setPointerCapture(event.pointerId);
    clearTimeout(this.timer);
    this.stroke = this.#under(event);
    this.#continueStroke(event);
  }

  /** A quick stroke skips bars between two events, so those are filled in along a line. */
  #continueStroke(event) {
    const [from, to] = [this.stroke, this.#under(event)];
    const distance = Math.abs(to.position - from.position);
    for (let step = 0; step <= distance; step++) {
      const share = distance ? step / distance : 1;
      const position = from.position + step * Math.sign(to.position - from.position);
      this.heights[position] = this.#rounded(from.height + share * (to.height - from.height));
    }
    this.stroke = to;
    this.active = to.position;
    this.#draw();
  }

  #under({ clientX, clientY }) {
    const box = this.plot.getBoundingClientRect();
    const within = (share) => Math.min(Math.max(share, 0), 1);
    const count = this.heights.length;
    return {
      position: Math.min(Math.floor(count * within((clientX - box.left) / box.width)), count - 1),
      height: this.top * within((box.bottom - clientY) / box.height),
    };
  }

  #press(event) {
    const sideways = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const all = KEY_STEPS;
    const steps = { ArrowUp: 1, ArrowDown: -1, PageUp: 5, PageDown: -5, End: all, Home: -all };
    if (!sideways && !(event.key in steps)) return;
    event.preventDefault();
    if (sideways) {
      this.active = Math.min(Math.max(this.active + sideways, 0), this.heights.length - 1);
      this.plot.children[this.active].focus();
    } else {
      const moved = this.heights[this.active] + (steps[event.key] * this.top) / KEY_STEPS;
      this.heights[this.active] = this.#rounded(Math.min(Math.max(moved, 0), this.top));
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.#send(), KEY_PAUSE_MS);
    }
    this.#draw();
  }

  /** Whole numbers where they are fine enough, which keeps the link short. */
  #rounded(height) {
    return this.top >= KEY_STEPS ? Math.round(height) : +height.toPrecision(2);
  }

  #send() {
    this.stroke = this.timer = null;
    if (this.heights.some(Boolean)) {
      this.#say();
      return this.onChange([...this.heights]);
    }
    this.#revert();
    this.#say("That left nobody. Keep one bar above zero.");
  }

  #revert() {
    this.stroke = this.timer = null;
    this.show(this.settled);
  }

  #say(text = "Drag the bars to draw your own") {
    this.hint.textContent = text;
  }
}

export function run({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".histogram");
  const histogram = (root.histogram ??= new Histogram(root));
  root.classList.toggle("fixed", (histogram.plot.inert = Boolean(data.is_fixed)));
  histogram.onChange = (heights) => {
    dispatchEvent(new Event("privnet-click"));
    setTriggerValue("heights", heights);
  };
  histogram.show(data.heights);

  // While a slider is dragged, the live screen announces the counts of each frame.
  const follow = (event) => data.is_own || histogram.show(event.detail);
  removeEventListener("privnet:preferences", window.privnetHistogram);
  addEventListener("privnet:preferences", (window.privnetHistogram = follow));
}
