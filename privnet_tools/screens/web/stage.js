// What a screen's panels stand on. A panel is a function `(stage) => draw`. It is called once, and
// `draw(frame)` whenever anything changes: the frame, the size, the theme or who is picked.
//
// The source has the frames. It is the dashboard's questions.js or a shared page's shared.js.

import { forgetMeasures, write } from "./drawing.js";
import { drawPreferences } from "./preferences.js";
import { addSaveMenu } from "./saving.js";
import { drawSlider, sliderText } from "./sliders.js";

export class Stage {
  picked = null; // the person who is marked in every picture
  spotlight = null; // the group that a legend has picked out
  late = null; // the frame's late part or, until that comes, the last one shown
  isLateStale = true;
  mayGlide = false; // whether this draw is of a new frame, and motion is welcome

  #source;
  #draws;
  #drawn = null;
  #drawnFor = [];
  #sliderBoxes = new Map();
  #request = null;
  #sizes = new ResizeObserver(() => this.drawAfresh());

  constructor(root, panels, source) {
    this.root = root;
    this.#source = source;
    this.#draws = panels.map((panel) => panel(this));
    for (const panel of root.querySelectorAll("[data-chart]")) {
      addSaveMenu(panel, (work) => this.#onWhite(work));
    }
    for (const part of [root, ...root.querySelectorAll("canvas, svg[aria-label]")]) this.watchSize(part);
  }

  get frame() { return this.#source.shown.frame; }
  get isNewFrameDue() { return this.#request !== null && this.#source.shown !== this.#drawn; }
  /** The sliders' values that the frame on screen was computed for. */
  get values() { return this.#source.shown.values; }
  get sliders() { return this.#source.sliders; }
  /** The name of the slider last moved; null if there is none. */
  get along() { return this.#source.along; }
  /** What the page gave the frame function besides the scenario, by name, and any notes of its own. */
  get options() { return this.#source.options; }
  /** False for a network so large that it gets no late part and no curve. */
  get hasExtras() { return this.#source.hasExtras; }

  /** Such as "Highest preference: 0.85". */
  get computedFor() {
    const text = (name) => `${this.sliders[name].label}: ${sliderText(this.sliders[name], this.values[name])}`;
    return this.#source.named.filter((name) => name in this.values).map(text).join(", ");
  }

  part(name) {
    return this.root.querySelector(`.pn-${name}`);
  }

  /** Each [value, frame] that is held along the slider last moved, the others being as on screen. */
  curve() {
    return this.#source.curve();
  }

  /** Set the page's controls by name, as its widgets would. A shared page has few: ask first. */
  choose(values) {
    this.#source.choose(values);
  }

  canChoose(name) {
    return this.#source.canChoose(name);
  }

  /** Keep `box` filled with a working copy of one of the page's sliders. Call it in each draw. */
  drawSlider(box, name) {
    this.#sliderBoxes.set(box, name);
    drawSlider(box, this.#source, name);
  }

  /** Tells listeners too: `stage.root.addEventListener("pick", ...)`. */
  pick(person) {
    if (person === this.picked) return;
    this.picked = person;
    this.root.dispatchEvent(new Event("pick"));
    this.drawSoon();
  }

  light(group) {
    if (group === this.spotlight) return;
    this.spotlight = group;
    this.drawSoon();
  }

  /** Draw afresh when this element changes size. Canvases and labelled SVGs are watched anyway. */
  watchSize(target) {
    this.#sizes.observe(target);
  }

  /** Not at once: the next question leaves first, and the server works while we draw. */
  drawSoon() {
    if (!this.#source.isComplete) this.root.ariaBusy = true;
    this.#request ??= requestAnimationFrame(() => this.#draw());
  }

  drawAfresh() {
    forgetMeasures();
    this.#drawnFor = [];
    this.#draw();
  }

  close() {
    this.#sizes.disconnect();
    cancelAnimationFrame(this.#request);
  }

  #draw() {
    cancelAnimationFrame(this.#request);
    this.#request = null;
    const { root } = this;
    const { shown, named, isBehind, isComplete, nChanges } = this.#source;
    if (!shown || !root.isConnected) return;
    this.part("sliders").hidden = !named.length;
    [...this.part("sliders").querySelectorAll("div")].forEach((box, i) => drawSlider(box, this.#source, named[i]));
    root.classList.toggle("pn-behind", isBehind);
    root.classList.toggle("pn-stuck", Boolean(shown.frame.problem));
    root.ariaBusy = !isComplete;
    write(root, ".pn-problem", shown.frame.problem ?? "");
    if (shown.frame.problem) return;

    // While a drag waits for its next frame, only the sliders have changed.
    const drawnFor = [shown, nChanges, this.along, this.picked, this.spotlight];
    if (drawnFor.every((part, i) => part === this.#drawnFor[i])) {
      return this.#sliderBoxes.forEach((name, box) => drawSlider(box, this.#source, name));
    }
    this.#drawnFor = drawnFor;
    this.#sliderBoxes.clear();
    this.late = shown.late ?? (this.hasExtras ? this.late : null);
    this.isLateStale = !shown.late;
    this.mayGlide = shown !== this.#drawn && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    this.#drawn = shown;
    for (const draw of this.#draws) draw(shown.frame);
    if (!shown.frame.preferences) return; // a lone chart on an ordinary page
    drawPreferences(this.part("preferences"), shown.frame.preferences);
    // The dashboard's sidebar follows a drag too.
    dispatchEvent(new CustomEvent("privnet:preferences", { detail: shown.frame.preferences }));
    for (const note of document.querySelectorAll(".pn-sidebar-budget")) note.textContent = shown.frame.budget_note;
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
