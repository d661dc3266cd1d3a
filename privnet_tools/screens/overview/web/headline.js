// The Hamming error, and the page's note on it.

import { write } from "privnet/drawing.js";

export function headline(stage) {
  const { root, frames } = stage;
  return ({ headline }) => {
    write(root, ".pn-error strong", headline.text);
    write(root, ".pn-rival strong", (!stage.isLateStale && stage.late.tucker_text) || "…");
    stage.part("rival").hidden = !frames.isLive;
    write(root, ".pn-details", headline.details);
    // The note describes the scenario that the page last ran with.
    write(root, ".pn-note", frames.isAtRest ? frames.options.note : "");
  };
}
