// The five pictures. A person picked in any of them is marked in all.

import { Dots, describe, drawGroupLegend } from "privnet/dots.js";
import { shape, sizeOf, write } from "privnet/drawing.js";
import { drawMatrix, placeInMatrix } from "privnet/matrix.js";

const MARGIN = 7;

export function pictures(stage) {
  const sections = [...stage.root.querySelectorAll(".pn-step")];
  const canvases = stage.root.querySelectorAll(".pn-step canvas");
  // A matrix has its people as dots too, on its diagonal, which only show when picked.
  const dots = sections.map((section) => new Dots(stage, section.querySelector(".pn-picture > svg")));

  return ({ layer, places, people, sentences, how_to_read }) => {
    const [width, height] = sizeOf(dots[0].svg);
    const [side, count] = [Math.min(width, height), people.names.length];
    const radius = Math.min(Math.max((0.23 * side) / Math.sqrt(count), 1.3), side / 45);
    canvases.forEach((canvas, i) => {
      drawMatrix(canvas, layer.pictures[i], { bands: layer.bands, marked: people.rows[stage.picked] ?? null });
      const diagonal = people.rows.map((share) => Array(2).fill(placeInMatrix(canvas, share)));
      dots[i].draw({ places: diagonal, groups: people.group, radius: 0, byRow: true });
    });

    const [middle, reach] = [side / 2, side / 2 - MARGIN];
    const toPixels = (place) => place.map((at) => middle + at * reach);
    const [rays, directions, clusters] = dots.slice(2);
    const points = places.points.map(toPixels);
    rays.draw({ places: places.rays.map(toPixels), groups: people.group, radius });
    directions.draw({ places: points, groups: people.group, radius });
    clusters.draw({ places: points, groups: people.found, ringed: people.misplaced, radius });
    for (const picture of [rays, directions, clusters]) {
      const isRound = places.on_sphere && picture !== rays;
      picture.under.replaceChildren(...backdrop(middle, reach, isRound));
    }
    clusters.over.replaceChildren(...places.centres.map((centre) => centreMark(toPixels(centre))));

    sections.forEach((section, i) => write(section, ".pn-sentence", sentences[i]));
    drawPerson(stage, people, how_to_read);
  };
}

function drawPerson(stage, people, howToRead) {
  const panel = stage.part("person");
  const isPicked = people.names[stage.picked] !== undefined;
  const [name, preference, placed] = isPicked ? describe(people, stage.picked) : [];
  write(panel, "h2", isPicked ? `Person ${name}` : "Follow one person");
  const howToPick = "Click anyone in a picture to mark them in all five.";
  write(panel, ".pn-details", isPicked ? `${preference} (0 is private, 1 is open). ${placed}.` : howToPick);
  write(panel, ":scope > p:last-child", howToRead);
  drawGroupLegend(stage, panel.querySelector(".pn-legend"), people);
}

/** Axes through the origin, and the sphere's outline. */
function backdrop(middle, reach, isRound) {
  const [from, to] = [middle - reach, middle + reach];
  const axes = shape("path", { class: "pn-grid", d: `M${from},${middle}H${to}M${middle},${from}V${to}` });
  return isRound ? [axes, shape("circle", { class: "pn-sphere", cx: middle, cy: middle, r: reach })] : [axes];
}

export function centreMark([x, y]) {
  const mark = shape("g", { class: "pn-centre" });
  mark.append(shape("circle", { cx: x, cy: y, r: 6 }), shape("path", { d: `M${x - 6},${y}h12M${x},${y - 6}v12` }));
  return mark;
}
