// The dashboard's frames, which are fetched from frame_route.py.
//
// A request has one of three urgencies, and at most one of each is under way, so nothing queues:
//   drag    the frame for the sliders' newest values
//   screen  the rest of what is on screen: the predicted line, the late part and the curve's marks
//   ahead   the frames of the slider that is hovered, focused or last used, nearest first

import { Frames } from "privnet/frames.js";
import { N_MARKS, N_STOPS, positionsOf, stopsOf } from "privnet/sliders.js";

const PAUSE_MS = 120; // after a move, before anything but its frame is asked for
const UNTOUCHED_MS = 3000; // before a slider that nobody has come near is computed ahead
const RETRY_MS = 2000;
const MOST_LISTED = 60;

export class FetchedFrames extends Frames {
  page = null; // what the last run of the page sent
  #moved = {}; // sliders' values that are newer than the page's
  #told = null; // the choices that the page is being run with
  #busy = new Set(); // the urgencies that have a request under way
  #aimed = null;
  #lastId = Date.now(); // above any id that this session has seen before a reload
  #quietUntil = 0;
  #aheadFrom = performance.now() + UNTOUCHED_MS;
  #timer;

  constructor(tellPage, signal) {
    super();
    Object.assign(this, { tellPage, signal });
    document.addEventListener("visibilitychange", () => this.refresh(), { signal });
  }

  pageArrived(page) {
    if (page.run === this.page?.run) return; // Only the theme has changed.
    const isTaken = page.taken >= this.#told?.id;
    for (const [name, value] of Object.entries(this.#moved)) {
      if (!(name in page.values) || (isTaken && this.#told.values[name] === value)) delete this.#moved[name];
    }
    if (isTaken) this.#told = null;
    if (!Object.keys(this.#moved).length) this.along = page.along;
    Object.assign(this, { page, sliders: page.sliders, contexts: page.contexts, isLive: page.is_live });
    this.values = { ...page.values, ...this.#moved };
    this.options = { ...page.options, ...this.#told?.values };
    this.shown = { values: page.values, frame: JSON.parse(page.frame) };
    this.keep("frame", page.values, this.shown.frame, page.contexts);
    this.refresh();
  }

  /** Whether the sliders stand where the page last ran. */
  get isAtRest() {
    return Object.keys(this.#moved).every((name) => this.values[name] === this.page.values[name]);
  }

  move(name, value) {
    if (this.values[name] === value) return;
    this.#moved[name] = value;
    [this.#aimed, this.#aheadFrom] = [name, 0];
    this.#quietUntil = performance.now() + PAUSE_MS;
    super.move(name, value);
  }

  release() {
    if (Object.keys(this.#moved).length) this.choose({});
  }

  /** Set the page's controls by name, as its widgets would. */
  choose(values) {
    for (const name in values) delete this.#moved[name];
    const all = { ...this.#told?.values, ...this.#moved, ...values };
    this.#told = { id: ++this.#lastId, values: all, along: this.along };
    this.options = { ...this.options, ...values };
    this.nChanges++;
    this.tellPage(this.#told);
    this.refresh();
  }

  canChoose() {
    return true;
  }

  aim(name) {
    if (name === this.#aimed) return;
    [this.#aimed, this.#aheadFrom] = [name, 0];
    this.refresh();
  }

  /** Whenever anything has changed, ask for the most urgent of what is lacking. */
  refresh() {
    const [forDrag, forScreen] = [this.#lacking("frame", [this.values]), this.#lackingOnScreen()];
    this.isComplete = !forDrag.length && !forScreen.length && !this.#told;
    clearTimeout(this.#timer);
    const wait = Math.max(this.#quietUntil, forScreen.length ? 0 : this.#aheadFrom) - performance.now();
    if (forDrag.length) this.#fetch("drag", forDrag);
    else if (wait > 0) this.#timer = setTimeout(() => this.refresh(), wait + 1);
    else if (forScreen.length) this.#fetch("screen", forScreen);
    else if (!document.hidden) this.#fetch("ahead", this.lackingAhead());
    super.refresh();
  }

  #lackingOnScreen() {
    const slider = this.contexts.predicted && this.sliders[this.along];
    const stops = (count) => (slider ? this.#nearestFirst(this.along, stopsOf(slider, count)) : []);
    return [
      ...this.#lacking("predicted", stops(N_STOPS)),
      ...this.#lacking("late", [this.values, ...stops(N_MARKS)]),
    ];
  }

  /** Every frame, and the late part only at the marks, since it costs more than a frame. */
  lackingAhead() {
    const name = this.#aimed in this.sliders ? this.#aimed : this.along;
    if (!name || !this.page.is_followed) return [];
    const nearest = (positions) => this.#nearestFirst(name, positions).slice(0, this.page.most_ahead);
    return [
      ...this.#lacking("late", nearest(stopsOf(this.sliders[name], N_MARKS))),
      ...this.#lacking("frame", nearest(positionsOf(this.sliders[name]))),
    ];
  }

  #nearestFirst(name, positions) {
    const distance = (position) => Math.abs(position - this.values[name]);
    return positions.toSorted((a, b) => distance(a) - distance(b)).map((at) => ({ ...this.values, [name]: at }));
  }

  #lacking(part, stops) {
    if (part === "late" && !this.isLive) return [];
    return stops.filter((values) => !this.get(part, values)).map((values) => [part, values]);
  }

  async #fetch(urgency, lacking) {
    const { page, contexts, signal } = this;
    if (!lacking.length || this.#busy.has(urgency) || signal.aborted) return;
    this.#busy.add(urgency);
    const [wanted, shown] = [lacking.slice(0, MOST_LISTED), this.shown];
    const body = JSON.stringify({ urgency, contexts, wanted });
    try {
      const answer = await fetch("frames", { method: "POST", headers: { token: page.token }, body, signal });
      const parts = await answer.json();
      parts.forEach((data, i) => this.keep(...wanted[i], data, contexts));
      // The slider may have moved on, but this frame is newer than the one on screen.
      if (urgency === "drag" && this.shown === shown) this.shown = { values: wanted[0][1], frame: parts[0] };
    } catch {
      // The page is running again, or the server is away.
      for (let ms = 0; ms < RETRY_MS && this.page === page; ms += 50) await new Promise((go) => setTimeout(go, 50));
    }
    this.#busy.delete(urgency);
    this.refresh();
  }
}
