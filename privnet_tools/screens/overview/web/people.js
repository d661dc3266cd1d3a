// The people, gathered around the communities found.

import { Dots, drawGroupLegend } from "privnet/dots.js";
import { shape, sizeOf, write } from "privnet/drawing.js";
import { groupLook } from "privnet/looks.js";

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

export function people(stage) {
  const [panel, svg, verdict] = ["people", "people .pn-picture > svg", "verdict"].map((name) => stage.part(name));
  const [dots, { frames }] = [new Dots(stage, svg), stage];
  const openUp = verdict.querySelector("button");
  openUp.addEventListener("click", () => frames.choose(frames.options.more_open));

  return ({ people, links }) => {
    const { radius, toPixels } = fit(people.homes, ...sizeOf(svg));
    const { seats, crowd } = seated(people.group);
    dots.draw({
      places: people.places.map((place, i) => toPixels(place).map((at, axis) => at + seats[i][axis] * radius)),
      groups: people.group,
      ringed: people.misplaced,
      marked: people.names.indexOf(links.names[0]),
      radius: Math.min(Math.max((0.5 * radius) / Math.sqrt(crowd), 1.2), 6),
    });
    const lived = people.homes.filter(([home]) => people.found.includes(home));
    dots.under.replaceChildren(...lived.map(([home, place]) => drawHome(people, home, toPixels(place), radius)));

    drawGroupLegend(stage, panel.querySelector(".pn-legend"), people);
    write(stage.root, ".pn-thinning", people.thinning);
    write(verdict, "span", people.verdict);
    verdict.hidden = !people.verdict;
    const { more_open: open } = frames.options;
    openUp.hidden = !open || !people.is_guesswork || !frames.isAtRest || Math.min(...people.preferences) >= open.low;
  };
}

/** A community that matches no group gets only an outline, as no colour is its own. */
function drawHome(people, home, [cx, cy], radius) {
  const paint = home < people.groups.length
    ? { fill: groupLook(home).colour, "fill-opacity": 0.13 }
    : { class: "pn-guide", fill: "none" };
  return shape("circle", { cx, cy, r: radius + 6, ...paint });
}

/** Each group spread over the unit disc like a sunflower's seeds, and the largest one's size. */
function seated(groups) {
  const sizes = new Map();
  const ranks = groups.map((group) => sizes.set(group, (sizes.get(group) ?? 0) + 1).get(group) - 1);
  const seats = groups.map((group, i) => {
    const [reach, angle] = [Math.sqrt((ranks[i] + 0.5) / sizes.get(group)), ranks[i] * GOLDEN_ANGLE + group];
    return [reach * Math.cos(angle), reach * Math.sin(angle)];
  });
  return { seats, crowd: Math.max(...sizes.values()) };
}

/** The largest discs that fit without touching. Places run from -1 to 1 both ways. */
function fit(homes, width, height) {
  for (let radius = Math.min(width, height) / 3; ; radius -= 2) {
    const reach = [width / 2 - radius - 8, height / 2 - radius - 8];
    const toPixels = ([x, y]) => [width / 2 + x * reach[0], height / 2 + y * reach[1]];
    const centres = homes.map(([, place]) => toPixels(place));
    const clear = centres.every(([x, y], i) =>
      centres.slice(0, i).every(([u, v]) => Math.hypot(x - u, y - v) > 2.1 * radius + 14),
    );
    if (clear || radius < 8) return { radius: Math.max(radius, 4), toPixels };
  }
}
