// The error with every step and, beside it, with the steps that are switched off.

import { write } from "privnet/drawing.js";

export function headline(stage) {
  const panel = stage.part("scores");
  return ({ headline: { errors, note } }) => {
    panel.querySelectorAll(".pn-score").forEach((box, i) => {
      box.hidden = !errors[i];
      if (box.hidden) return;
      const [label, error] = errors[i];
      write(box, "strong", error);
      write(box, "b", label);
    });
    write(panel, "p", note);
  };
}
