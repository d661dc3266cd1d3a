// The elbow, as every page draws it. It fills an empty <section class="pn-elbow">.
//
// The data are elbow.py's, in the frame or its late part under "elbow".

import { axes, element, linear, plotArea, refill, shape, write } from "./drawing.js";
import { CURVES, curveKey, series } from "./looks.js";

const TOO_LARGE = "This network is too large to count here. The Communities page does it.";
const WHY_BURIED =
  "The paper's curve weighs everyone alike. The rows of private people are mostly noise, which can bury the elbow.";
// The axis reaches at least this far, so that it holds still while the points sink.
const LOWEST_TOP = 20;
const ROOM_FOR_A_TICK = 24; // pixels

export function elbow(stage) {
  const panel = stage.part("elbow");
  const title = "Switch between the noise-weighted curve and the singular values that the paper draws";
  const toggle = element("button", { type: "button", className: "pn-unsaved", title });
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
    toggle.hidden = Boolean(data && !data.strengths);
    showsPaper ||= toggle.hidden;
    write(panel, "h2", showsPaper ? "Paper's curve" : "The elbow");
    write(panel, "header button", showsPaper ? "Weighted" : "Paper's curve");
    const waiting = stage.late?.problem ?? (stage.frames.isLive ? "Counting the communities…" : TOO_LARGE);
    write(panel, "p", data ? (showsPaper ? (toggle.hidden ? "" : WHY_BURIED) : howToRead(data.n_above)) : waiting);
    panel.querySelector("p").classList.toggle("pn-waiting", !data);
    svg.classList.toggle("pn-late", !frame.elbow && stage.isLateStale);
    const names = data && showsPaper ? Object.keys(data.paper) : [];
    refill(legend, names, () => names.map((name) => curveKey(name, name)));
    svg.ariaLabel = showsPaper ? "Singular values" : `The elbow: ${countText(data?.n_above)}`;
    const area = plotArea(svg);
    refill(svg, [data, area, showsPaper], () => (data ? (showsPaper ? papersCurves : weightedCurve)(area, data) : []));
  };
}

const countText = (count) => `${count || "None"} above the noise`;

function howToRead(count) {
  const finding =
    count < 2 ? "Clear communities lift two or more points above it." : `The points above it suggest at least ${count} communities.`;
  return `Noise alone stays in the band. ${finding}`;
}

function weightedCurve(area, { strengths, n_above }) {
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
    shape("text", { class: "pn-end pn-count", x: right, y: ceiling + 10 }, countText(n_above)),
  ];
}

function papersCurves(area, { paper }) {
  const values = Object.values(paper).flat();
  const top = Math.max(...values, 1);
  const least = Math.max(Math.min(...values), top / 100);
  const height = linear([Math.log(least / 1.25), Math.log(top * 1.15)], area.up);
  const [x, ranks] = rankAxis(area, Object.values(paper)[0].length);
  const factors = top / least > 20 ? [1, 3] : top / least > 4 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7];
  const levels = [0.1, 1, 10, 100, 1000, 10000]
    .flatMap((power) => factors.map((factor) => Number((factor * power).toPrecision(2))))
    .filter((level) => level >= least / 1.25 && level <= top * 1.15);
  return [
    ...axes(area, "Rank", ranks, "Singular value", levels.map((level) => [height(Math.log(level)), level])),
    ...Object.entries(paper).map(([name, curve]) =>
      series(name, curve.map((value, i) => [x(i + 1), height(Math.log(Math.max(value, least)))])),
    ),
  ];
}

/** Where each rank is drawn, and the ticks. */
function rankAxis(area, count) {
  const x = linear([0.5, count + 0.5], area.across);
  const stride = Math.ceil(ROOM_FOR_A_TICK / Math.max(x(2) - x(1), 1));
  const ranks = Array.from({ length: Math.ceil(count / stride) }, (_, i) => 1 + i * stride);
  return [x, ranks.map((rank) => [x(rank), rank])];
}
