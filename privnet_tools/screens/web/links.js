// A few people in a ring, with the links that flipping kept, hid and invented. See links.py.

import { refill, shape, sizeOf } from "./drawing.js";
import { CURVES, groupLook, key, markers } from "./looks.js";

// The kinds differ in width and dash as well as in colour.
const LINES = {
  link: { stroke: CURVES.original.colour, "stroke-width": 1.4 },
  kept: { stroke: CURVES.original.colour, "stroke-width": 1.4 },
  hidden: { stroke: CURVES.removed.colour, "stroke-width": 2, "stroke-dasharray": "2 3" },
  invented: { stroke: CURVES.added.colour, "stroke-width": 3 },
  secret: { stroke: "#CC79A7", "stroke-width": 5 },
};
const LABELLED = 20; // the radius of a person who has a label
const HUB = 16;
const line = (kind, d) => shape("path", { class: `pn-${kind}`, d, fill: "none", ...LINES[kind] });

/** `kinds` lists the pairs of each kind in `LINES`. `onPick(position)` is told of a click. */
export function drawLinks(svg, { names, group, has_hub, kinds }, onPick) {
  const [width, height] = sizeOf(svg);
  const [centre, nRing] = [[width / 2, height / 2], names.length - Number(has_hub)];
  const side = Math.min(width, height);
  const radius = has_hub ? Math.min(6, side / 40) : LABELLED;
  const places = names.map((_, person) => {
    const reach = has_hub && !person ? 0 : side / 2 - 1.4 * radius - 1;
    // The ring starts at the left and runs clockwise, as the communities' homes do.
    const angle = (2 * Math.PI * (person - Number(has_hub) + 0.5)) / nRing;
    return [centre[0] - reach * Math.cos(angle), centre[1] - reach * Math.sin(angle)];
  });
  // A link bows toward the centre, so that it passes behind nobody else.
  const bowed = ([a, b]) => {
    const bend = centre.map((at, axis) => (2 * at + places[a][axis] + places[b][axis]) / 4);
    return `M${places[a]}Q${bend} ${places[b]}`;
  };
  const markOf = (name, person) => {
    const mark = shape("g", { class: "pn-person-mark" });
    const [look, [x, y]] = [groupLook(group[person]), places[person]];
    mark.append(shape("title", {}, name));
    if (has_hub && person) {
      mark.append(shape("circle", { cx: x, cy: y, r: 2 * radius, opacity: 0 }), markers(look, [[x, y]], radius));
    } else {
      const outline = has_hub ? { ...look, symbol: "circle" } : look;
      mark.append(markers(outline, [[x, y]], has_hub ? HUB : LABELLED, { class: "pn-labelled", stroke: look.colour }));
      const lines = name.split("\n");
      mark.append(...lines.map((text, row) => shape("text", { x, y: y + 4 + 13 * (row - (lines.length - 1) / 2) }, text)));
    }
    mark.addEventListener("click", () => onPick(person));
    return mark;
  };
  if (!svg.firstChild) svg.append(shape("g", {}), shape("g", {}));
  const lineOf = ([kind, pairs]) => line(kind, pairs.map(bowed).join(""));
  svg.firstChild.replaceChildren(...Object.entries(kinds).map(lineOf));
  refill(svg.lastChild, [names, group, width, height], () => names.map(markOf));
}

/** Fill `box` with each kind of link and, after flipping, how many of them are drawn. */
export function drawLinksLegend(box, { kinds }) {
  const text = (kind) => (kinds.kept ? `${kinds[kind].length} ${kind}` : kind);
  box.replaceChildren(...Object.keys(kinds).map((kind) => key(14, text(kind), line(kind, "M0,7H14"))));
}
