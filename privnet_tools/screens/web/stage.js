// What a screen's panels stand on. A panel is a function `(stage) => draw`. It is called once, and
// `draw(frame)` whenever anything changes: the frame, the size, the theme or who is picked.
//
// `stage.frames` (frames.js) has the sliders, the page's options and every part that is held.

import { element, forgetMeasures } from "./drawing.js";
import { addSaveMenu } from "./saving.js";
import { N_MARKS, drawSlider, stopsOf } from "./sliders.js";

export class Stage {
  picked = null; // the person who is marked in every picture
  spotlight = null; // the group that a legend has picked out
  late = null; // the frame's late part or, until that comes, one from near by
  isLateStale = true;
  mayGlide = false; // whether this draw is of a new frame, and motion is welcome
  sliderBoxes = new Map(); // Each box here is kept filled with the slider of a name.

  #draws;
  #drawnFor = [];
  #request = null;
  #problem = element("p", { className: "pn-problem", role: "alert" });

  constructor(root, panels, frames, closing = new AbortController()) {
    Object.assign(this, { root, frames, signal: closing.signal, close: () => closing.abort() });
    frames.onChange = () => this.drawSoon();
    root.append(this.#problem);
    this.#draws = panels.map((panel) => panel(this));
    for (const panel of root.querySelectorAll("[data-chart]")) addSaveMenu(panel, (work) => this.#onWhite(work));
    const sizes = new ResizeObserver(() => this.drawAfresh());
    for (const part of [root, ...root.querySelectorAll("canvas, svg[aria-label]")]) sizes.observe(part);
    this.signal.addEventListener("abort", () => sizes.disconnect());
  }

  get frame() { return this.frames.shown.frame; }
  get isNewFrameDue() { return this.#request !== null && this.frames.shown !== this.#drawnFor[0]; }
  get isMotionWelcome() { return !matchMedia("(prefers-reduced-motion: reduce)").matches; }

  part(name) {
    return this.root.querySelector(`.pn-${name}`);
  }

  /** Each [value, data] of this part that is held at `count` stops along the slider last moved. */
  curve(part, count) {
    const { sliders, along, shown } = this.frames;
    return (along ? stopsOf(sliders[along], count) : [])
      .map((value) => [value, this.frames.get(part, { ...shown.values, [along]: value })])
      .filter(([, data]) => data && !data.problem);
  }

  /** Tells listeners too: `stage.root.addEventListener("pick", ...)`. */
  pick(person) {
    if (person === this.picked) return;
    this.picked = person;
    this.root.dispatchEvent(new Event("pick"));
    this.drawSoon();
  }

  light(group) {
    this.spotlight = group;
    this.drawSoon();
  }

  /** Not at once: the next request leaves first, and the server works while we draw. */
  drawSoon() {
    if (!this.frames.isComplete) this.root.ariaBusy = true;
    this.#request ??= requestAnimationFrame(() => this.#draw());
  }

  drawAfresh() {
    forgetMeasures();
    this.#drawnFor.length = 1;
    this.#draw();
  }

  #draw() {
    cancelAnimationFrame(this.#request);
    this.#request = null;
    const { root, frames } = this;
    const { shown, along } = frames;
    if (!shown || !root.isConnected) return;
    root.classList.toggle("pn-behind", frames.isBehind);
    root.classList.toggle("pn-stuck", Boolean(shown.frame.problem));
    root.ariaBusy = !frames.isComplete;
    this.#problem.textContent = shown.frame.problem ?? "";

    // While a drag waits for its next frame, only the sliders have changed.
    const drawnFor = [shown, frames.nChanges, along, this.picked, this.spotlight];
    if (!shown.frame.problem && drawnFor.some((part, i) => part !== this.#drawnFor[i])) {
      this.mayGlide = shown !== this.#drawnFor[0] && this.isMotionWelcome;
      this.#drawnFor = drawnFor;
      this.#findLate();
      for (const draw of this.#draws) draw(shown.frame);
    }
    this.sliderBoxes.forEach((slider, box) => drawSlider(box, frames, ...slider));
  }

  #findLate() {
    const { shown, along, isLive } = this.frames;
    const own = this.frames.get("late", shown.values);
    const distance = ([value]) => Math.abs(value - shown.values[along]);
    const nearest = () => this.curve("late", N_MARKS).sort((a, b) => distance(a) - distance(b))[0]?.[1];
    this.late = isLive ? (own ?? (this.frames.isAtRest ? null : nearest()) ?? this.late) : null;
    this.isLateStale = !own;
  }

  /** The browser paints nothing in between, so the screen is not seen to change. */
  #onWhite(work) {
    this.root.classList.add("pn-paper");
    try {
      this.drawAfresh();
      return work();
    } finally {
      this.root.classList.remove("pn-paper");
      this.drawAfresh();
    }
  }
}
