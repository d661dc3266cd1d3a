// A shared page's frames. shared_page.py has put them all in the file.

import { Frames } from "./frames.js";
import { Stage } from "./stage.js";

export async function start(panels) {
  const bytes = Uint8Array.from(atob(document.getElementById("frames").textContent), (c) => c.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const frames = new StoredFrames(await new Response(unpacked).json());
  document.getElementById("not-shown").remove();
  const stage = new Stage(document.querySelector(".pn-screen"), panels, frames);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => stage.drawAfresh());
  stage.drawAfresh();
}

/** A frame's context is its layer, which is all that a reader can choose besides the sliders. */
class StoredFrames extends Frames {
  constructor({ sliders, values, layers, entries, pieces }) {
    super();
    Object.assign(this, { sliders, values, layers, named: Object.keys(sliders), along: Object.keys(sliders)[0] });
    const whole = (number) => {
      const piece = pieces[number];
      if (piece?.constructor !== Object) return piece;
      return Object.fromEntries(Object.entries(piece).map(([name, part]) => [name, whole(part)]));
    };
    for (const [part, values, layer, piece] of entries) this.keep(part, values, whole(piece), { frame: layer }, Infinity);
    this.choose({ layer: layers[0] });
  }

  choose({ layer }) {
    this.options.layer = this.contexts.frame = layer;
    this.refresh();
  }

  canChoose(name) {
    return name === "layer" && this.layers.length > 1;
  }
}
