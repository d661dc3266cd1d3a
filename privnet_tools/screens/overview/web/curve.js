// The error against the slider last moved. Every point is a frame that the browser holds.

import { axes, linear, plotArea, roundTicks, shape, write } from "privnet/drawing.js";
import { CURVES, curveKey, markers, series } from "privnet/looks.js";

const HOW_TO_READ = "Large marks are your setting. Each point is a single draw, not an average.";
const TOO_LARGE = "This network is too large for a live curve. Run a study on Trade-offs.";
const NO_SLIDER = "These preferences have no slider. Change how people choose for a curve.";

export function curve(stage) {
  const [panel, svg] = [stage.part("curve"), stage.part("curve > svg")];
  panel.querySelector(".pn-legend").append(curveKey("likelihood", "likelihood"), curveKey("tucker", "Algorithm 1"));
  return ({ errors, headline }) => {
    const slider = stage.sliders[stage.along];
    const excuse = !stage.hasExtras ? TOO_LARGE : slider ? "" : NO_SLIDER;
    write(panel, "p", excuse || slider.note || HOW_TO_READ);
    if (excuse) return svg.replaceChildren();
    const points = stage.curve().map(([value, frame]) => [value, frame.errors]);
    drawCurve(svg, slider, points, [stage.values[stage.along], errors], headline.marks.at(-1).error);
  };
}

/** `points` are [value, errors], all computed; `present` is one of them. */
function drawCurve(svg, slider, points, present, chance) {
  const area = plotArea(svg);
  const values = [...slider.grid, ...points.map(([value]) => value)];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const worst = Math.max(chance + 0.12, 0.2, ...points.flatMap(([, errors]) => Object.values(errors)));
  const x = linear([low, high], [area.across[0] + 6, area.across[1] - 4]);
  const y = linear([0, worst], area.up);
  const [left, right] = area.across;
  const now = x(present[0]);
  svg.replaceChildren(
    ...axes(
      area,
      slider.label,
      roundTicks(low, high, 5).map((value) => [x(value), value]),
      "Hamming error",
      roundTicks(0, worst, 4).map((error) => [y(error), `${Math.round(100 * error)}%`]),
    ),
    shape("line", { class: "pn-guide", x1: left, x2: right, y1: y(chance), y2: y(chance) }),
    shape("line", { class: "pn-guide", x1: now, x2: now, y1: area.up[0], y2: area.up[1] }),
    shape("text", { class: "pn-end", x: right, y: y(chance) - 5 }, "chance"),
  );
  for (const method of ["tucker", "likelihood"]) {
    const place = ([value, errors]) => [x(value), y(errors[method])];
    const dotted = points.filter(([value]) => slider.grid.includes(value));
    const line = series(method, points.map(place), dotted.map(place));
    line.append(markers(CURVES[method], [place(present)], 6, { class: "pn-now" }));
    svg.append(line);
  }
}
