// One picture on an ordinary page: each run of the page brings what to show. See pictures.py.

import { element, shape } from "privnet/drawing.js";
import { elbow } from "privnet/elbow.js";
import { Frames } from "privnet/frames.js";
import { drawLinks, drawLinksLegend } from "privnet/links.js";
import { drawMatrix, placeInMatrix } from "privnet/matrix.js";
import { Stage } from "privnet/stage.js";

export function run({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".pn-screen");
  const panel = root.querySelector("section");
  panel.className = `pn-${data.kind}`;
  panel.dataset.chart = data.title;
  panel.style.height = `${data.height}px`;
  const stage = (root.stage ??= new Stage(root, [{ elbow, matrix, links }[data.kind]], new Frames()));
  stage.onPick = (person) => {
    dispatchEvent(new Event("privnet-click"));
    setTriggerValue("picked", { person });
  };
  stage.frames.keep("frame", {}, data.picture, {});
  stage.frames.refresh();
  stage.drawAfresh();
  return () => stage.close();
}

function links(stage) {
  const [panel, legend] = [stage.part("links"), element("div", { className: "pn-legend" })];
  const svg = shape("svg", { role: "img", "aria-label": `Links: ${panel.dataset.chart}` });
  panel.append(element("h2", {}, panel.dataset.chart), svg, legend);
  return (picture) => {
    drawLinks(svg, picture, (person) => stage.onPick(person));
    drawLinksLegend(legend, picture);
  };
}

/** A matrix with a labelled axis. Pointing at a cell names its people. */
function matrix(stage) {
  const panel = stage.part("matrix");
  const canvas = element("canvas", { role: "img", ariaLabel: `Matrix: ${panel.dataset.chart}` });
  const axis = shape("svg", { height: 34 });
  panel.append(element("h2", {}, panel.dataset.chart), canvas, axis, element("p", { className: "pn-saved" }));
  canvas.addEventListener("pointermove", ({ offsetX, offsetY }) => {
    const [{ names }, start, end] = [stage.frame, placeInMatrix(canvas, 0), placeInMatrix(canvas, 1)];
    const nameAt = (at) => names[Math.floor((names.length * (at - start)) / (end - start))] ?? "";
    canvas.title = `${nameAt(offsetY)}\n${nameAt(offsetX)}`;
  });
  return ({ halves: [lower, upper], bands, ticks, axis_title, scale }) => {
    drawMatrix(canvas, lower, { bands, upper });
    const label = (share, y, text) => shape("text", { x: placeInMatrix(canvas, share), y }, text);
    axis.replaceChildren(...ticks.map(([share, text]) => label(share, 14, text)), label(0.5, 30, axis_title));
    panel.querySelector("p").textContent = scale;
  };
}
