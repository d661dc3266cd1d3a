// The people, gathered around the communities found.

import { Dots, drawGroupLegend } from "privnet/dots.js";
import { shape, sizeOf, write } from "privnet/drawing.js";
import { groupLook } from "privnet/looks.js";

const NAME_ROOM = 16;
const MOST_IN_LEGEND = 12;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

export function people(stage) {
  const [panel, svg, guesswork] = ["people", "people .pn-picture > svg", "no-structure"].map((name) => stage.part(name));
  const dots = new Dots(stage, svg, (person) => describe(stage.frame.people, person));
  const openUp = guesswork.querySelector("button");
  openUp.addEventListener("click", () => stage.choose(stage.options.more_open));

  return ({ people }) => {
    const { radius, toPixels } = fit(people.homes, ...sizeOf(svg));
    const { seats, crowd } = seated(people.group);
    dots.draw({
      places: people.places.map((place, i) => toPixels(place).map((at, axis) => at + seats[i][axis] * radius)),
      groups: people.group,
      ringed: people.misplaced,
      radius: Math.min(Math.max((0.5 * radius) / Math.sqrt(crowd), 1.4), 6),
    });
    const lived = people.homes.filter((_, home) => people.home.includes(home));
    dots.under.replaceChildren(...lived.flatMap((home) => drawHome(people, home, toPixels(home.place), radius)));

    const named = [...people.groups.entries()].slice(0, MOST_IN_LEGEND);
    if (people.group.includes(-1)) named.push([-1, "no group"]);
    drawGroupLegend(stage, panel.querySelector(".pn-legend"), named, "misplaced");
    write(panel, ":scope > p", people.how_to_read);
    panel.querySelector(":scope > p").hidden = people.is_guesswork;
    guesswork.hidden = !people.is_guesswork;
    const { more_open: open } = stage.options;
    openUp.hidden = !open || Math.min(...people.preferences) >= open.low;
  };
}

function describe(people, person) {
  const truth = people.misplaced[person] ? `, belongs in ${people.groups[people.group[person]]}` : "";
  return [
    people.names[person],
    `Preference ${people.preferences[person].toFixed(2)}`,
    `Placed in ${nameOf(people, people.homes[people.home[person]])}${truth}`,
    `Confidence ${people.confidence[person]}${people.caution}`,
  ];
}

function nameOf(people, home) {
  return people.groups[home.group] ?? "extra";
}

/** A community that matches no group gets only an outline, as no colour is its own. */
function drawHome(people, home, [cx, cy], radius) {
  const paint = home.group === null
    ? { class: "pn-guide", fill: "none" }
    : { fill: groupLook(home.group).colour, "fill-opacity": 0.13 };
  const isAbove = home.place[1] <= 0 || people.homes.length > 10;
  const name = nameOf(people, home);
  const room = 2 * radius + 16;
  const squeezed = 7 * name.length > room ? { textLength: room, lengthAdjust: "spacingAndGlyphs" } : {};
  return [
    shape("circle", { cx, cy, r: radius + 6, ...paint }),
    shape("text", { class: "pn-home", x: cx, y: isAbove ? cy - radius - 10 : cy + radius + 19, ...squeezed }, name),
  ];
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
    const reach = [width / 2 - radius - 8, height / 2 - radius - 8 - NAME_ROOM];
    const toPixels = ([x, y]) => [width / 2 + x * reach[0], height / 2 + y * reach[1]];
    const centres = homes.map((home) => toPixels(home.place));
    const clear = centres.every(([x, y], i) =>
      centres.slice(0, i).every(([u, v]) => Math.hypot(x - u, y - v) > 2.35 * radius + 18),
    );
    if (clear || radius < 8) return { radius: Math.max(radius, 4), toPixels };
  }
}
