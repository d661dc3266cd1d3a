// The error with every step and, beside it, with the steps that are switched off.

import { write } from "privnet/drawing.js";

export function headline(stage) {
  const panel = stage.part("scores");
  return ({ headline: { errors, note } }) => {
    panel.querySelectorAll(".pn-score").forEach((box, i) => {
      box.hidden = !errors[i];
      if (box.hidden) return;
      write(box, "strong", errors[i].text);
      write(box, "[data-testid=stMetricLabel]", errors[i].label);
      write(box, "small", errors[i].misplaced);
    });
    write(panel, "p", note);
    write(stage.root, ".pn-computed-for", stage.computedFor);
  };
}
