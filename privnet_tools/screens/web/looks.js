// Groups and curves as palette.py has them. A look is {colour, symbol, dash}.

import { element, shape } from "./drawing.js";
import { PALETTE } from "./palette.js";

export const CURVES = PALETTE.curves;

/** A negative position is no group. */
export function groupLook(position) {
  if (position < 0) return PALETTE.no_group;
  const { group_colours: colours, group_symbols: symbols } = PALETTE;
  return { colour: colours[position % colours.length], symbol: symbols[position % symbols.length] };
}

/** The `d` of one path that has this symbol at each [x, y]. */
export function symbolPath(symbol, points, radius) {
  const [corners, r] = [PALETTE.outlines[symbol], radius.toFixed(2)];
  const isRound = symbol.startsWith("circle");
  const [left, top] = isRound ? [-1, 0] : corners[0];
  const side = (corner, i) => corner.map((at, axis) => ((at - corners[i][axis]) * radius).toFixed(2));
  const outline = isRound
    ? `a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`
    : `l${corners.slice(1).map(side).join(" ")}z`;
  const round = (value) => Math.round(10 * value) / 10;
  return points.map(([x, y]) => `M${round(x + left * radius)},${round(y + top * radius)}${outline}`).join("");
}

export function markers(look, points, radius, attributes = {}) {
  const paint = look.symbol.endsWith("-open")
    ? { fill: "none", stroke: look.colour, "stroke-width": Math.min(1.5, radius / 2) }
    : { fill: look.colour };
  return shape("path", { d: symbolPath(look.symbol, points, radius), ...paint, ...attributes });
}

/** The curve that `CURVES` names, through [x, y] points, with a marker on each of `marked`. */
export function series(name, points, marked = points) {
  const [look, group] = [CURVES[name], shape("g", { class: `pn-series pn-${name}` })];
  const stroke = { stroke: look.colour, "stroke-dasharray": PALETTE.dashes[look.dash] };
  group.append(shape("polyline", { points: points.join(" "), ...stroke }), markers(look, marked, 2.8));
  return group;
}

/** A legend's entry for the curve that `CURVES` names. */
export function curveKey(name, text) {
  return key(26, text, series(name, [[0, 7], [26, 7]], [[13, 7]]));
}

/** A legend's entry for any small shapes, drawn `width` by 14. */
export function key(width, text, ...shapes) {
  const swatch = shape("svg", { width, height: 14, "aria-hidden": true });
  swatch.append(...shapes);
  return element("span", { className: "pn-key" }, swatch, text);
}
