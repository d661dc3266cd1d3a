// The frames that the browser holds, each under the values that it was computed for.
//
// An entry is {context, values, frame, late}. The context stands for all that a frame depends on
// besides the sliders' values.

const MOST_ENTRIES = 600;
const MOST_CHARACTERS = 16e6;

export class Frames {
  #entries = new Map(); // the one used longest ago comes first
  #nCharacters = 0;

  get(context, values) {
    return this.#entries.get(keyOf(context, values));
  }

  /** `texts` has the JSON of the frame, of its late part, or of both. Returns the entry. */
  keep(context, values, texts) {
    const entry = this.get(context, values) ?? { context, values, lengths: {} };
    for (const part of ["frame", "late"]) {
      if (!texts[part]) continue;
      entry[part] = JSON.parse(texts[part]);
      this.#nCharacters += texts[part].length - (entry.lengths[part] ?? 0);
      entry.lengths[part] = texts[part].length;
    }
    this.use(entry);
    for (const [key, oldest] of this.#entries) {
      const fits = this.#entries.size <= MOST_ENTRIES && this.#nCharacters <= MOST_CHARACTERS;
      if (fits || oldest === entry) break;
      this.#entries.delete(key);
      this.#nCharacters -= (oldest.lengths.frame ?? 0) + (oldest.lengths.late ?? 0);
    }
    return entry;
  }

  use(entry) {
    const key = keyOf(entry.context, entry.values);
    this.#entries.delete(key);
    this.#entries.set(key, entry);
  }

  /** Each [value, frame] along one slider, rising, with the other sliders at `values`. */
  along(context, values, name) {
    const others = Object.keys(values).filter((other) => other !== name);
    return [...this.#entries.values()]
      .filter((entry) => entry.context === context && entry.frame && !entry.frame.problem)
      .filter((entry) => others.every((other) => entry.values[other] === values[other]))
      .map((entry) => [entry.values[name], entry.frame])
      .sort(([a], [b]) => a - b);
  }
}

function keyOf(context, values) {
  return `${context} ${JSON.stringify(values, Object.keys(values).sort())}`;
}
