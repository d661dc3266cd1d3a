// One layer's matrix, before and after flipping.

import { write } from "privnet/drawing.js";
import { drawMatrix } from "privnet/matrix.js";

export function layers(stage) {
  const panel = stage.part("layers");
  const buttons = panel.querySelectorAll(".pn-stepper button");
  for (const button of buttons) {
    button.addEventListener("click", () => {
      const { number, count } = stage.frame.layer;
      const from = stage.options.layer <= count ? (stage.options.layer ?? number) : number;
      stage.choose({ layer: ((from - 1 + Number(button.value) + count) % count) + 1 });
    });
  }
  return ({ layer }) => {
    for (const side of ["original", "flipped"]) {
      drawMatrix(panel.querySelector(`canvas.pn-${side}`), layer[side], { bands: layer.bands });
    }
    write(panel, ".pn-layer-number", layer.title);
    write(panel, ".pn-layer-name", layer.name);
    write(panel, "p", layer.how_to_read);
    for (const button of buttons) button.hidden = layer.count === 1 || !stage.canChoose("layer");
  };
}
