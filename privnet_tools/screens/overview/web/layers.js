// One layer before and after flipping: one person's links, and under them everyone's as a matrix.

import { write } from "privnet/drawing.js";
import { drawLinks, drawLinksLegend } from "privnet/links.js";
import { drawMatrix } from "privnet/matrix.js";

export function layers(stage) {
  const { root, frames } = stage;
  return ({ layer, links }) => {
    const { names, kinds } = links;
    const pick = (person) => frames.canChoose("person") && frames.choose({ person: names[person] });
    const labels = [names[0].length > 4 ? `${names[0].slice(0, 3)}…` : names[0]];
    const before = { link: [...kinds.kept, ...kinds.hidden] };
    drawLinks(stage.part("true-links"), { ...links, labels, kinds: before }, pick);
    drawLinks(stage.part("published-links"), { ...links, labels }, pick);
    drawLinksLegend(stage.part("links .pn-legend"), links);
    write(root, ".pn-sample", `and ${names.length - 1} ${names.length === 2 ? "other" : "others"}`);
    for (const side of ["original", "flipped"]) {
      drawMatrix(root.querySelector(`canvas.pn-${side}`), layer[side], { bands: layer.bands });
    }
    write(root, ".pn-share", layer.share);
  };
}
