// The elbow, as every page draws it. It fills an empty <section class="pn-elbow">.
//
// The data are elbow.py's, in the frame or its late part under "elbow".

import { axes, element, linear, plotArea, roundTicks, shape, write } from "./drawing.js";
import { CURVES, curveKey, series } from "./looks.js";

const TOO_LARGE = "This network is too large to count here. The Communities page does it.";
// The axis reaches at least this far, so that it holds still while the points sink.
const LOWEST_TOP = 14;
const ROOM_FOR_A_NUMBER = 15; // pixels

export function elbow(stage) {
  const panel = stage.part("elbow");
  const toggle = element("button", { type: "button", className: "pn-unsaved" });
  const legend = element("span", { className: "pn-legend" });
  const svg = shape("svg", { role: "img", "aria-label": "The elbow" });
  panel.append(element("header", {}, element("h2"), toggle), svg, legend, element("p"));
  let showsPaper = false;
  toggle.addEventListener("click", () => {
    showsPaper = !showsPaper;
    stage.drawAfresh();
  });

  return (frame) => {
    const data = frame.elbow ?? stage.late?.elbow;
    write(panel, "h2", showsPaper ? "Singular values" : "The elbow");
    write(panel, "header button", showsPaper ? "Weighted curve" : "Paper's curve");
    const waiting = stage.late?.problem ?? (stage.hasExtras ? "Counting the communities…" : TOO_LARGE);
    write(panel, "p", data ? (showsPaper ? data.why_buried : data.how_to_read) : waiting);
    svg.classList.toggle("pn-late", !frame.elbow && stage.isLateStale);
    const names = data && showsPaper ? Object.keys(data.paper) : [];
    legend.replaceChildren(...names.map((name) => curveKey(name, name)));
    if (!data) return svg.replaceChildren();
    svg.ariaLabel = showsPaper ? `Singular values, ${names.join(" and ")}` : `The elbow: ${data.count_text}`;
    svg.replaceChildren(...(showsPaper ? papersCurves : weightedCurve)(plotArea(svg), data));
  };
}

function weightedCurve(area, { strengths, n_above, count_text }) {
  // Logarithmic above the band, where the first point dwarfs the rest, and even within it.
  const stretch = (value) => (value > 1 ? Math.log(value) : 0.75 * (Math.max(value, 0) - 1));
  const top = Math.max(LOWEST_TOP, 1.3 * strengths[0]);
  const height = linear([stretch(0), stretch(top)], area.up);
  const y = (value) => height(stretch(value));
  const [x, ranks] = rankAxis(area, strengths.length);
  const [[left, right], [bottom, ceiling]] = [area.across, area.up];
  const levels = [0, 1, 3, 10, 30, 100, 300, 1000].filter((level) => level <= top);
  const points = strengths.map((value, i) => [x(i + 1), y(value)]);
  const { colour } = CURVES.flipped;
  const spacing = Math.max(x(2) - x(1), 0);
  const r = Math.min(5, spacing / 2.5);
  const numbered = spacing >= ROOM_FOR_A_NUMBER ? points.slice(0, n_above) : [];
  const band = { x: left, y: y(1), width: Math.max(right - left, 0), height: Math.max(bottom - y(1), 0) };
  return [
    shape("rect", { class: "pn-noise", ...band }),
    ...axes(area, "Rank", ranks, "Strength", levels.map((level) => [y(level), level])),
    shape("line", { class: "pn-guide", x1: left, x2: right, y1: y(1), y2: y(1) }),
    shape("text", { class: "pn-start", x: left + 5, y: bottom - 5 }, "noise"),
    shape("polyline", { points: points.join(" "), fill: "none", stroke: colour, "stroke-width": 1.5 }),
    ...points.map(([cx, cy], i) =>
      i < n_above
        ? shape("circle", { class: "pn-signal", cx, cy, r, fill: colour })
        : shape("circle", { class: "pn-sunk", cx, cy, r: 0.65 * r }),
    ),
    ...numbered.map(([cx, cy], i) => shape("text", { class: "pn-tally", x: cx + 9, y: Math.max(cy - 5, 11) }, i + 1)),
    shape("text", { class: "pn-end pn-count", x: right, y: ceiling + 14 }, count_text),
  ];
}

function papersCurves(area, { paper }) {
  const values = Object.values(paper).flat();
  const top = Math.max(...values, 1);
  const least = Math.max(Math.min(...values), top / 100);
  const height = linear([Math.log(least / 1.25), Math.log(top * 1.15)], area.up);
  const [x, ranks] = rankAxis(area, paper.flipped.length);
  const factors = top / least > 20 ? [1, 3] : top / least > 4 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7];
  const levels = [0.1, 1, 10, 100, 1000, 10000]
    .flatMap((power) => factors.map((factor) => Number((factor * power).toPrecision(2))))
    .filter((level) => level >= least / 1.25 && level <= top * 1.15);
  return [
    ...axes(area, "Rank", ranks, "Value (log)", levels.map((level) => [height(Math.log(level)), level])),
    ...Object.entries(paper).map(([name, curve]) =>
      series(name, curve.map((value, i) => [x(i + 1), height(Math.log(Math.max(value, least)))])),
    ),
  ];
}

/** Where each rank is drawn, and the ticks. */
function rankAxis(area, count) {
  const x = linear([0.5, count + 0.5], area.across);
  return [x, roundTicks(1, count, 9).filter(Number.isInteger).map((rank) => [x(rank), rank])];
}
