// The Hamming error, and the scale that puts it between no privacy and chance.

import { linear, shape, sizeOf, textWidth, write } from "privnet/drawing.js";
import { CURVES, markers } from "privnet/looks.js";

export function headline(stage) {
  const panel = stage.part("headline");
  for (const method of ["likelihood", "tucker"]) panel.style.setProperty(`--${method}`, CURVES[method].colour);
  return ({ headline, errors }) => {
    write(panel, ".pn-error strong", headline.likelihood);
    write(panel, ".pn-rival strong", headline.tucker);
    write(panel, ".pn-misplaced", headline.misplaced);
    write(panel, ".pn-computed-for", stage.computedFor);
    write(panel, ".pn-sentence", headline.sentence);
    drawScale(stage.part("scale"), errors, headline.marks);
  };
}

function drawScale(svg, errors, marks) {
  const [width] = sizeOf(svg);
  const highest = Math.max(...marks.map((mark) => mark.error), ...Object.values(errors));
  const chance = marks.at(-1).error;
  const x = linear([0, Math.min(Math.max(chance + 0.08, highest), 1)], [8, width - 8]);
  const y = 31;
  const dots = [
    { kind: "likelihood", name: "Likelihood", error: errors.likelihood, r: 9 },
    { kind: "tucker", name: "Algorithm 1", error: errors.tucker, r: 5 },
  ];
  svg.replaceChildren(
    shape("line", { class: "pn-track", x1: 8, x2: width - 8, y1: y, y2: y }),
    shape("line", { class: "pn-fill", x1: 8, x2: x(errors.likelihood), y1: y, y2: y }),
    ...dots.map((dot) => markers(CURVES[dot.kind], [[x(dot.error), y]], dot.r, { class: "pn-dot" })),
  );
  const place = (items, top, text) => {
    const labels = items.map((item) => shape("text", { class: `pn-${item.kind ?? "plain"}`, y: top }, text(item)));
    svg.append(...labels);
    const wanted = items.map((item) => x(item.error));
    const middles = apart(wanted, labels.map((label) => textWidth(svg, label.textContent) + 12), width);
    labels.forEach((label, i) => label.setAttribute("x", middles[i]));
    return [labels, middles];
  };
  place(dots, y - 15, (dot) => dot.name);
  const [labels, middles] = place(marks, y + 31, (mark) => `${mark.name} ${mark.text}`);
  marks.forEach((mark, i) => {
    labels[i].append(shape("title", {}, mark.help));
    const d = `M${x(mark.error)} ${y - 7} v17 L${middles[i]} ${y + 19}`;
    svg.prepend(shape("path", { class: "pn-mark", d }));
  });
  const told = marks.map((mark) => `${mark.name} ${mark.text}`).join(", ");
  svg.setAttribute("aria-label", `For comparison: ${told}`);
}

/** The middles of labels, moved just enough that none overlaps another or leaves the room. */
function apart(wanted, widths, room) {
  const order = [...wanted.keys()].sort((a, b) => wanted[a] - wanted[b]);
  const middles = [...wanted];
  let edge = -6;
  for (const i of order) {
    middles[i] = Math.max(middles[i], edge + widths[i] / 2);
    edge = middles[i] + widths[i] / 2;
  }
  edge = room + 6;
  for (const i of order.reverse()) {
    middles[i] = Math.min(middles[i], edge - widths[i] / 2);
    edge = middles[i] - widths[i] / 2;
  }
  return middles;
}
