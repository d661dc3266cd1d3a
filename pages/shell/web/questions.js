// The dashboard's source of frames: what to ask the server next. questions.py answers.
//
// One frame is asked for at a time, always for the newest values, so nothing queues. In the pauses
// we list what we lack: the rest of what is on screen, and then the frames of the slider that is
// hovered, focused or last used, nearest first. The server works only while we keep asking.

import { Frames } from "privnet/frames.js";
import { positionsOf } from "privnet/sliders.js";

const PAUSE_MS = 250;
const HUSH_MS = 1000;
const UNTOUCHED_MS = 3000; // before a slider that nobody has come near is computed ahead
const LOST_MS = 10_000;
const MOST_LISTED = 24;

export class Questions {
  page = null; // what the last run of the whole page sent
  along = null;
  shown = null;
  nChanges = 0; // to the frames held or the options, any of which a panel may show

  #frames = new Frames();
  #moved = {}; // sliders' values that are newer than the page's
  #told = null; // the choices that the page is being run with
  #asked = null;
  #aimed = null;
  #earlier = null;
  #isSpent = false;
  #lastId = Date.now(); // above any id that this session has seen before a reload
  #quietUntil = 0;
  #guessFrom = performance.now() + UNTOUCHED_MS;
  #timer;

  constructor(changed, tellPage) {
    Object.assign(this, { changed, tellPage });
  }

  get sliders() { return this.page.sliders; }
  get values() { return { ...this.page.values, ...this.#moved }; }
  get options() { return { ...this.page.options, ...this.#told?.values }; }
  get hasExtras() { return this.page.has_extras; }
  get named() { return this.along ? [this.along] : []; }
  get isBehind() { return this.shown !== this.#held(this.values); }
  get isComplete() { return !this.isBehind && !this.#told && !this.#lackingOnScreen().length; }
  get nLacking() { return this.#lackingOnScreen().length + this.#lackingAhead().length; }

  curve() {
    const { context, values } = this.shown;
    const own = this.#frames.along(context, values, this.along);
    const earlier = this.#earlier?.shown === this.shown && this.#earlier.along === this.along;
    return earlier ? [...new Map([...this.#earlier.points, ...own])].sort(([a], [b]) => a - b) : own;
  }

  pageArrived(page) {
    if (page.run === this.page?.run) return; // only the theme has changed
    // Another layer or person needs new frames, but their curve is the same, and need not blink.
    const isSame = this.along && page.scenario === this.page?.scenario && !Object.keys(this.#moved).length;
    const earlier = isSame && { along: this.along, points: this.curve() };
    if (this.#told && page.taken >= this.#told.id) {
      for (const [name, value] of Object.entries(this.#told.values)) {
        if (this.#moved[name] === value) delete this.#moved[name];
      }
      this.#told = null;
    }
    for (const name in this.#moved) if (!(name in page.values)) delete this.#moved[name];
    if (!Object.keys(this.#moved).length) this.along = page.along;
    this.page = page;
    this.#asked = null; // a run of the whole page ends whatever the server was working on
    this.#isSpent = false;
    this.shown = this.#frames.keep(page.context, page.values, page.texts);
    this.#earlier = earlier ? { ...earlier, shown: this.shown } : null;
    this.advance();
  }

  answered(answer) {
    if (!this.page) return;
    const asked = answer && answer.id === this.#asked?.id ? this.#asked : null;
    if (asked) this.#asked = null;
    for (const [values, texts] of answer?.frames ?? []) {
      this.nChanges++;
      const entry = this.#frames.keep(answer.context, values, texts);
      // Unless a value that we hold has come up since, which is then the newer one.
      if (asked?.values && !asked.isOvertaken && entry.context === this.page.context) this.shown = entry;
    }
    if (asked?.lacking) {
      this.#isSpent = answer.is_spent;
      this.#keepQuiet(1000 * answer.pause);
      if (!answer.frames.length && !this.#isSpent) return this.#askNext();
    }
    this.advance();
  }

  move(name, value) {
    if (this.values[name] === value) return;
    this.#moved[name] = value;
    this.along = name;
    this.#aimed = name;
    this.#guessFrom = 0;
    this.#quietUntil = performance.now() + PAUSE_MS;
    this.advance();
  }

  /** The slider is let go, so the page must run with its value. */
  release() {
    if (Object.keys(this.#moved).length) this.choose({});
  }

  choose(values) {
    for (const name in values) delete this.#moved[name];
    const all = { ...this.#told?.values, ...this.#moved, ...values };
    this.#told = { id: ++this.#lastId, values: all, along: this.along };
    this.tellPage(this.#told);
    this.nChanges++;
    this.changed();
  }

  canChoose() {
    return true;
  }

  /** The slider that is likely to be moved next; null for the one last used. */
  aim(name) {
    if (name === this.#aimed) return;
    [this.#aimed, this.#guessFrom] = [name, 0];
    this.advance();
  }

  /** Streamlit merges requests that arrive together, so ours could undo a click on the menu. */
  hush() {
    this.#keepQuiet(HUSH_MS);
  }

  advance() {
    const held = this.#held(this.values);
    if (held) this.#frames.use((this.shown = held));
    if (held && this.#asked) this.#asked.isOvertaken = true;
    this.#askNext();
    this.changed();
  }

  close() {
    clearTimeout(this.#timer);
  }

  #held(values) {
    const entry = this.#frames.get(this.page.context, values);
    return entry?.frame && entry;
  }

  #keepQuiet(ms) {
    this.#quietUntil = Math.max(this.#quietUntil, performance.now() + ms);
  }

  #askNext() {
    clearTimeout(this.#timer);
    const comingAnyway = Object.entries(this.#moved).every(([name, value]) => this.#told?.values[name] === value);
    if (!window.privnetCourier?.isOpen(this.page.run) || (this.#told && comingAnyway)) return;
    if (this.isBehind) return this.#asked?.values || this.#ask({ values: this.values });
    if (document.hidden || this.#asked?.values) return;

    const until = (time) => time > performance.now() && (this.#timer = setTimeout(() => this.#askNext(), time - performance.now() + 1));
    if (until(this.#asked ? this.#asked.at + LOST_MS : this.#quietUntil)) return;
    let lacking = this.#lackingOnScreen();
    if (!lacking.length && until(this.#guessFrom)) return;
    if (!lacking.length) lacking = this.#lackingAhead();
    if (lacking.length) this.#ask({ lacking: lacking.slice(0, MOST_LISTED) });
  }

  /** Each as [values, part, true]: the late part first, then the curve's marks. */
  #lackingOnScreen() {
    const { page, values, along } = this;
    if (!page.has_extras || this.shown.frame.problem) return [];
    const marks = page.has_curve && along ? this.#nearestFirst(along, page.sliders[along].grid) : [];
    return [...this.#lacking([values], "late", true), ...this.#lacking(marks, "frame", true)];
  }

  /** Frames before their late parts, so that a drag needs no server as soon as possible. */
  #lackingAhead() {
    const name = this.#aimed in this.sliders ? this.#aimed : this.along;
    if (!name || this.#isSpent) return [];
    const stops = this.#nearestFirst(name, positionsOf(this.sliders[name])).slice(0, this.page.most_ahead);
    return ["frame", "late"].flatMap((part) => this.#lacking(stops, part, false));
  }

  #nearestFirst(name, positions) {
    const { values } = this;
    const distance = (position) => Math.abs(position - values[name]);
    return positions.toSorted((a, b) => distance(a) - distance(b)).map((at) => ({ ...values, [name]: at }));
  }

  #lacking(stops, part, isOnScreen) {
    const lacks = (entry) => !entry?.[part] && !entry?.frame?.problem;
    return (part === "late" && !this.page.has_late ? [] : stops)
      .filter((values) => lacks(this.#frames.get(this.page.context, values)))
      .map((values) => [values, part, isOnScreen]);
  }

  #ask(question) {
    const id = ++this.#lastId;
    this.#asked = { id, at: performance.now(), ...question };
    window.privnetCourier.ask({ id, ...question });
  }
}
