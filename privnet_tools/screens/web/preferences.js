// The histogram of preferences, which stands beside the sliders.

import { linear, shape, sizeOf } from "./drawing.js";

/** `counts` are the people in equal steps of preference from 0 to 1. */
export function drawPreferences(svg, counts) {
  const [width, height] = sizeOf(svg);
  if (!width) return;
  const bottom = height - 18;
  const x = linear([0, counts.length], [0, width]);
  // A floor under the top, so that an even spread is seen to pile up as its range narrows.
  const everyone = counts.reduce((sum, count) => sum + count);
  const y = linear([0, Math.max(...counts, everyone / 10)], [bottom, 2]);
  const bars = counts.map((count, i) => {
    const size = { width: Math.max(x(1) - 1.5, 0), height: Math.max(bottom - y(count), 0) };
    const bar = shape("rect", { class: "pn-bar", x: x(i), y: y(count), rx: 1.5, ...size });
    const range = [i, i + 1].map((edge) => (edge / counts.length).toFixed(2)).join(" to ");
    bar.append(shape("title", {}, `${count} chose ${range}`));
    return bar;
  });
  svg.replaceChildren(
    ...bars,
    shape("line", { class: "pn-grid", x1: 0, x2: width, y1: bottom, y2: bottom }),
    shape("text", { class: "pn-start", x: 0, y: bottom + 14 }, "0 private"),
    shape("text", { x: width / 2, y: bottom + 14 }, "choices"),
    shape("text", { class: "pn-end", x: width, y: bottom + 14 }, "1 open"),
  );
}
