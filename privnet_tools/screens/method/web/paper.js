// What a saved step needs to stand alone: its subject, its axes' titles and a legend of its own.
// On the screen the five steps share these.

import { groupKey, misplacedKeys } from "privnet/dots.js";
import { colourOf, element, shape, sizeOf } from "privnet/drawing.js";
import { CURVES, key } from "privnet/looks.js";
import { centreMark } from "./pictures.js";

const MATRIX_AXES = ["People, by group and from private to open", "People, in the same order"];
const POINT_AXES = ["Projection 1", "Projection 2"];

export function paper(stage) {
  const steps = [...stage.root.querySelectorAll(".pn-step")].map((section) => {
    const [subject, legend] = ["", "pn-legend"].map((kind) => element("div", { className: `pn-on-paper ${kind}` }));
    const titles = shape("svg", { class: "pn-on-paper pn-axis-titles" });
    const picture = section.querySelector(".pn-picture");
    picture.before(subject);
    picture.after(legend);
    return { section, picture, subject, legend, titles, canvas: picture.querySelector("canvas") };
  });

  return ({ layer, people }) => {
    const isSaving = stage.root.classList.contains("pn-paper");
    steps.forEach(({ section, picture, subject, legend, titles, canvas }, i) => {
      if (!isSaving) return titles.remove();
      const [isOff, isLast] = [section.classList.contains("pn-off"), i === steps.length - 1];
      subject.textContent = [isOff && "Switched off", canvas && layer.title, stage.part("computed-for").textContent].filter(Boolean).join(" · ");
      picture.append(titles);
      titles.replaceChildren(...axisTitles(sizeOf(titles)[0], canvas ? MATRIX_AXES : POINT_AXES));
      legend.replaceChildren(
        isLast ? "Community found:" : "Group:",
        ...groupKeys(isLast ? people.found : people.group, people),
      );
      if (canvas) legend.append(swatch(colourOf(canvas), "stronger is more links"));
      if (i === 1 && !isOff) legend.append(swatch(CURVES.added.colour, "below 0"));
      if (isLast) legend.append(key(14, "centre", centreMark([7, 7])), ...misplacedKeys(people));
    });
  };
}

function axisTitles(side, [across, up]) {
  return [
    shape("text", { x: side / 2 + 12, y: side - 6 }, across),
    shape("text", { transform: `translate(14 ${side / 2 - 12}) rotate(-90)` }, up),
  ];
}

function groupKeys(groups, people) {
  const present = [...new Set(groups)].sort((a, b) => a - b);
  return present.map((group) => groupKey(people, group));
}

function swatch(colour, text) {
  return key(14, text, shape("rect", { x: 1, y: 1, width: 12, height: 12, fill: colour }));
}
