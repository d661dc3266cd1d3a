// The error along the slider last moved: the predicted line, and the draws as they come.

import { axes, linear, plotArea, refill, roundTicks, shape, write } from "privnet/drawing.js";
import { CURVES, key, markers } from "privnet/looks.js";
import { N_MARKS, N_STOPS, stopsOf } from "privnet/sliders.js";

const TOO_LARGE = "This network is too large for live draws. Run a study on Trade-offs.";
const METHODS = { likelihood: "likelihood", tucker: "Algorithm 1" };
// Near the threshold the theory gives only a bound, which is drawn as a dotted line.
const PREDICTIONS = { predicted: "none", "best possible": "2 3" };

const line = (points, colour, dash, width) =>
  shape("polyline", { points: points.join(" "), fill: "none", stroke: colour, "stroke-dasharray": dash, "stroke-width": width });
const predictedLine = (points, name) => line(points, CURVES.predicted.colour, PREDICTIONS[name], 2);

export function curve(stage) {
  const [panel, svg, { frames }] = [stage.part("curve"), stage.part("curve > svg"), stage];
  const [still, moving] = [shape("g", {}), shape("g", {})];
  svg.append(still, moving);
  return ({ headline: { error, chance } }) => {
    const slider = frames.sliders[frames.along];
    const [predicted, draws] = [stage.curve("predicted", N_STOPS), stage.curve("late", N_MARKS)];
    const present = frames.shown.values[frames.along] ?? stage.frame.links.preference;
    write(panel, "p", frames.isLive ? "" : TOO_LARGE);

    const area = plotArea(svg);
    const [[left, right], [bottom, top]] = [area.across, area.up];
    const [low, reach] = stopsOf(slider, 2);
    const high = Math.max(reach, present);
    const worst = Math.max(chance + 0.14, 0.2, error, ...draws.flatMap(([, { errors }]) => Object.values(errors)));
    const [x, y] = [linear([low, high], [left + 6, right - 4]), linear([0, worst], area.up)];
    const lines = runsOf(predicted, "is_forecast").map(([isForecast, run]) => [
      run.map(([value, one]) => [x(value), y(one.error)]),
      isForecast ? "predicted" : "best possible",
    ]);
    const impossible = runsOf(predicted, "is_impossible").filter(([isImpossible]) => isImpossible);
    // Only the present setting's mark moves during a drag.
    const drawnFor = [predicted, draws.map(([value, { errors }]) => [value, errors]), area, slider, high, worst, chance];
    refill(still, drawnFor, () => [
      ...impossible.flatMap(([, run]) => {
        const inside = run.filter(([, one]) => one.is_impossible);
        return shading(x(inside[0][0]), x(inside.at(-1)[0]), top, bottom);
      }),
      ...axes(
        area,
        slider.label,
        roundTicks(low, high, 4).map((value) => [x(value), value]),
        "Misplaced",
        roundTicks(0, worst, 4).map((share) => [y(share), `${Math.round(100 * share)}%`]),
      ),
      shape("line", { class: "pn-guide", x1: left, x2: right, y1: y(chance), y2: y(chance) }),
      shape("text", { class: "pn-end", x: right, y: y(chance) - 5 }, "guessing"),
      ...lines.map((one) => predictedLine(...one)),
      ...Object.keys(METHODS).toReversed().flatMap((method) => {
        const points = draws.map(([value, { errors }]) => [x(value), y(errors[method])]);
        // With no predicted line to lead the eye, the draws are joined.
        return [line(predicted.length ? [] : points, CURVES[method].colour, "none", 1), markers(CURVES[method], points, 3)];
      }),
    ]);
    moving.replaceChildren(
      shape("line", { class: "pn-guide", x1: x(present), x2: x(present), y1: bottom, y2: y(chance) }),
      markers(CURVES.likelihood, [[x(present), y(error)]], 6, { class: "pn-now" }),
    );

    const named = Object.keys(PREDICTIONS).filter((name) => lines.some(([, own]) => own === name));
    refill(panel.querySelector(".pn-legend"), named, () => [
      ...Object.entries(METHODS).map(([method, name]) => key(10, name, markers(CURVES[method], [[5, 7]], 3.5))),
      ...named.map((name) => key(16, name, predictedLine([[0, 7], [16, 7]], name))),
    ]);
  };
}

/** Each [flag, points] over which a flag of the prediction stays the same. Neighbours share a point. */
function runsOf(predicted, flag) {
  const runs = [];
  predicted.forEach((point, i) => {
    if (runs.at(-1)?.[0] !== point[1][flag]) runs.push([point[1][flag], predicted.slice(Math.max(i - 1, 0), i)]);
    runs.at(-1)[1].push(point);
  });
  return runs;
}

function shading(from, to, top, bottom) {
  const label = shape("text", { x: (from + to) / 2, y: bottom - 6 }, "impossible");
  const band = shape("rect", { class: "pn-noise", x: from, y: top, width: to - from, height: Math.max(bottom - top, 0) });
  return to - from > 45 ? [band, label] : [band];
}
