// A shared page's source of frames. shared_page.py has put them all in the file.

import { Stage } from "./stage.js";

export async function start(panels) {
  const bytes = Uint8Array.from(atob(document.getElementById("frames").textContent), (c) => c.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const source = new Stored(await new Response(unpacked).json(), () => stage.drawSoon());
  document.getElementById("not-shown").remove();
  const stage = new Stage(document.querySelector(".pn-screen"), panels, source);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => stage.drawAfresh());
  stage.drawAfresh();
}

class Stored {
  hasExtras = true;
  isBehind = false;
  isComplete = true;

  constructor({ sliders, values, options, choosable, entries, pieces }, changed) {
    Object.assign(this, { sliders, values, options, choosable, changed, named: Object.keys(sliders) });
    this.along = this.named[0];
    const whole = (number) => {
      const piece = pieces[number];
      if (piece?.constructor !== Object) return piece;
      return Object.fromEntries(Object.entries(piece).map(([name, part]) => [name, whole(part)]));
    };
    this.entries = entries.map(([values, options, frame, late]) => ({ values, options, frame: whole(frame), late: whole(late) }));
    this.#show();
  }

  curve() {
    const { [this.along]: _, ...others } = this.values;
    const points = this.#matching(others).map((entry) => [entry.values[this.along], entry.frame]);
    return points.sort(([a], [b]) => a - b);
  }

  move(name, value) {
    [this.values[name], this.along] = [value, name];
    this.#show();
    this.changed();
  }

  choose(options) {
    if (!Object.keys(options).every((name) => this.canChoose(name))) return;
    Object.assign(this.options, options);
    this.#show();
    this.changed();
  }

  canChoose(name) {
    return this.choosable.includes(name);
  }

  release() {}

  aim() {}

  #show() {
    [this.shown] = this.#matching(this.values);
  }

  #matching(values) {
    const has = (own, wanted) => Object.keys(wanted).every((name) => own[name] === wanted[name]);
    return this.entries.filter((entry) => has(entry.values, values) && has(entry.options, this.options));
  }
}
