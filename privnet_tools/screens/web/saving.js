// A panel as one SVG: its drawings, title and legend where they stand, on white.
// Captions and controls are left out, and so is anything of the class pn-unsaved.

import { shape } from "./drawing.js";
import { saveMenu } from "./save_menu.js";

const LEFT_OUT = ".pn-unsaved, [hidden], input, title, p:not(.pn-saved)";
const STYLES = `display fill fill-opacity stroke stroke-width stroke-opacity stroke-dasharray
  stroke-linecap stroke-linejoin opacity paint-order`.split(/\s+/);
const TEXT_STYLES = ["font-size", "font-weight", "font-style", "text-anchor", "dominant-baseline"];
const MARGIN = 10;

/** Give a panel its menu. `onWhite(work)` must do the work with the screen in paper colours. */
export function addSaveMenu(panel, onWhite) {
  const drawSvg = () => new XMLSerializer().serializeToString(onWhite(() => figureOf(panel)));
  panel.append(saveMenu(panel.dataset.chart, drawSvg));
}

function figureOf(panel) {
  const parts = [...partsOf(panel)].filter(([box]) => box.width && box.height);
  const edge = (pick, side) => pick(...parts.map(([box]) => box[side]));
  const [left, top] = [edge(Math.min, "left") - MARGIN, edge(Math.min, "top") - MARGIN];
  const width = Math.ceil(edge(Math.max, "right") + MARGIN - left);
  const height = Math.ceil(edge(Math.max, "bottom") + MARGIN - top);
  const font = { "font-family": "Helvetica, Arial, sans-serif" };
  const svg = shape("svg", { width, height, viewBox: `0 0 ${width} ${height}`, ...font });
  svg.append(shape("rect", { width, height, fill: "#fff" }));
  for (const [box, part] of parts) {
    const placed = shape("g", { transform: `translate(${box.left - left} ${box.top - top})` });
    placed.append(part);
    svg.append(placed);
  }
  return svg;
}

/** Each [box on the screen, SVG that draws it from the box's corner]. */
function* partsOf(node) {
  if (node instanceof Text) return yield* linesOf(node);
  if (!(node instanceof Element) || node.matches(LEFT_OUT)) return;
  const box = node.getBoundingClientRect();
  if (node instanceof SVGSVGElement) yield [box, copyOf(node, shape("g", {}))];
  else if (node instanceof HTMLCanvasElement) {
    const image = shape("image", { width: box.width, height: box.height });
    image.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", node.toDataURL());
    yield [box, image];
  } else for (const child of node.childNodes) yield* partsOf(child);
}

/** With its styles as attributes, since the file has no style sheet. */
function copyOf(node, copy = node.cloneNode()) {
  if (!(node instanceof Element)) return copy;
  const style = getComputedStyle(node);
  for (const name of node instanceof SVGTextContentElement ? [...STYLES, ...TEXT_STYLES] : STYLES) {
    const value = style.getPropertyValue(name);
    copy.setAttribute(name, ["fill", "stroke"].includes(name) ? plainColour(value) : value);
  }
  // Some programs paint a text's halo over its letters.
  if (node instanceof SVGTextContentElement) copy.setAttribute("stroke", "none");
  for (const name of ["class", "style"]) copy.removeAttribute(name);
  copy.append(...[...node.childNodes].filter((child) => !child.matches?.(LEFT_OUT)).map((child) => copyOf(child)));
  return copy;
}

function* linesOf(text) {
  const [range, style, lines] = [new Range(), getComputedStyle(text.parentElement), []];
  const boxOf = (start, end) => (range.setStart(text, start), range.setEnd(text, end), range.getBoundingClientRect());
  for (const { index, 0: word } of text.data.matchAll(/\S+/g)) {
    const [end, { top }] = [index + word.length, boxOf(index, index + 1)];
    if (lines.at(-1)?.top === top) lines.at(-1).end = end;
    else lines.push({ top, start: index, end });
  }
  for (const { start, end } of lines) {
    const box = boxOf(start, end);
    const look = { fill: plainColour(style.color), "font-size": style.fontSize, "font-weight": style.fontWeight };
    // The reader's font differs from the page's, so the text is fitted to the room that it had.
    const fit = { y: 0.78 * box.height, textLength: box.width, lengthAdjust: "spacingAndGlyphs" };
    yield [box, shape("text", { ...look, ...fit }, text.data.slice(start, end))];
  }
}

/** As it looks on white. Drawing programs do not know the colours that CSS mixes. */
function plainColour(colour) {
  if (!colour.includes("color(") && !colour.includes("rgba(")) return colour;
  const pen = new OffscreenCanvas(1, 1).getContext("2d");
  for (pen.fillStyle of ["#fff", colour]) pen.fillRect(0, 0, 1, 1);
  return `rgb(${pen.getImageData(0, 0, 1, 1).data.slice(0, 3)})`;
}
