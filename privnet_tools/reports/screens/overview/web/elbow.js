// The singular values, original and flipped, and the suggested K.

import { axes, linear, plotArea, roundTicks, shape, write } from "privnet/drawing.js";
import { curveKey, series } from "privnet/looks.js";

const HOW_TO_READ = "Count the points before a curve goes flat. Flipping sinks them into the noise.";
const TOO_LARGE = "This network is too large to count here. The Communities page does it.";

export function elbow(stage) {
  const [panel, svg] = [stage.part("elbow"), stage.part("elbow > svg")];
  panel.querySelector(".pn-legend").append(curveKey("original", "original"), curveKey("flipped", "flipped"));
  return () => {
    const { elbow, problem } = stage.late ?? {};
    const waiting = stage.hasExtras ? "Counting the communities…" : TOO_LARGE;
    write(panel, "p", problem ?? (elbow ? (elbow.note ?? HOW_TO_READ) : waiting));
    svg.classList.toggle("pn-late", stage.isLateStale);
    if (!elbow) return svg.replaceChildren();
    const text = stage.isLateStale ? `K was ${elbow.suggested}…` : `suggested K = ${elbow.suggested}`;
    drawElbow(svg, elbow, { count: elbow.suggested, text });
  };
}

function drawElbow(svg, { original, flipped }, suggestion) {
  const area = plotArea(svg);
  const count = Math.min(Math.max(12, suggestion.count + 4), flipped.length);
  const curves = [original, flipped].map((values) => values.slice(0, count));
  const top = Math.max(...curves.flat(), 1);
  const least = Math.max(Math.min(...curves.flat()), top / 100);
  const x = linear([0.5, count + 0.5], area.across);
  const height = linear([Math.log(least / 1.25), Math.log(top * 1.15)], area.up);
  const y = (value) => height(Math.log(Math.max(value, least)));
  const factors = top / least > 20 ? [1, 3] : top / least > 4 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7];
  const levels = [0.1, 1, 10, 100, 1000, 10000]
    .flatMap((power) => factors.map((factor) => Number((factor * power).toPrecision(2))))
    .filter((level) => level >= least / 1.25 && level <= top * 1.15);
  const ranks = roundTicks(1, count, 6).filter(Number.isInteger);
  svg.replaceChildren(
    ...axes(
      area,
      "Rank",
      ranks.map((rank) => [x(rank), rank]),
      "Value (log scale)",
      levels.map((level) => [height(Math.log(level)), level]),
    ),
    ...["original", "flipped"].map((kind, i) =>
      series(kind, curves[i].map((value, rank) => [x(rank + 1), y(value)])),
    ),
  );
  const at = x(Math.min(suggestion.count, count) + 0.5);
  const mark = shape("g", { class: "pn-suggested" });
  const fitsRight = at < area.across[1] - 100;
  const side = fitsRight ? { class: "pn-start", x: at + 6 } : { class: "pn-end", x: at - 6 };
  mark.append(
    shape("line", { class: "pn-guide", x1: at, x2: at, y1: area.up[0], y2: area.up[1] }),
    shape("text", { ...side, y: area.up[1] + 11 }, suggestion.text),
  );
  svg.append(mark);
}
