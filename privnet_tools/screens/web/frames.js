// The frames that the browser holds, and which of them is on screen.
//
// Each part (see screen.py) is held under the sliders' values and its context, which stands for all
// else that it depends on, the sliders' names and order included.
// A subclass says where parts come from: the server, or a shared page.

const MOST_HELD = 900;

export class Frames {
  sliders = {};
  values = {}; // where the sliders stand now, which may be ahead of the frame on screen
  options = {}; // what the frame function was given besides the scenario, and the page's notes
  contexts = {};
  along = null; // the name of the slider last moved
  shown = null; // {values, frame}
  isLive = true; // false for a network so large that it gets no late part
  isComplete = true;
  nChanges = 0; // to the parts held or the options, any of which a panel may show
  onChange = () => {};
  #held = new Map(); // the one kept longest ago comes first

  get isBehind() {
    return this.shown.frame !== this.get("frame", this.values);
  }

  get(part, values) {
    return this.#held.get(keyOf(part, this.contexts, values));
  }

  keep(part, values, data, contexts, most = MOST_HELD) {
    const key = keyOf(part, contexts, values);
    this.#held.delete(key);
    this.#held.set(key, data);
    if (this.#held.size > most) this.#held.delete(this.#held.keys().next().value);
    this.nChanges++;
  }

  move(name, value) {
    this.values = { ...this.values, [name]: value };
    this.along = name;
    this.refresh();
  }

  /** Show the frame of the present values, if it is held. */
  refresh() {
    const frame = this.get("frame", this.values);
    if (frame && frame !== this.shown?.frame) this.shown = { values: this.values, frame };
    this.onChange();
  }

  /** The slider was let go. */
  release() {}

  /** This slider is likely to be moved next. */
  aim(name) {}
}

function keyOf(part, contexts, values) {
  return `${part} ${contexts[part]} ${Object.values(values)}`;
}
