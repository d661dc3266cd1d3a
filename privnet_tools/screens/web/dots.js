// People as dots in a picture. They glide between frames, and can be picked by pointer or keys.
// A person is a position in the frame's lists, which is the same in every picture.

import { element, refill, shape, sizeOf } from "./drawing.js";
import { groupLook, key, markers, symbolPath } from "./looks.js";

const GLIDE_MS = 180;
const REACH = 14; // how near a pointer must come, in pixels
const MOST_IN_LEGEND = 12;
const KEYS_HELP = "Left and right pick a person, and up and down a group. Escape lets go.";

export class Dots {
  #people = { places: [] };
  #from = []; // where each was when the glide began
  #at = [];
  #began = 0;
  #frame;
  #pointedAt = null;

  constructor(stage, svg) {
    Object.assign(this, { stage, svg });
    this.under = shape("g", {}); // the panel's own drawing goes here, or in `over`
    this.over = shape("g", {});
    this.layer = shape("g", { class: "pn-dots" });
    svg.append(this.under, this.layer, this.over);
    this.tip = element("div", { className: "pn-tip pn-unsaved", hidden: true });
    this.spoken = element("div", { className: "pn-spoken pn-unsaved", ariaLive: "polite" });
    svg.after(this.tip, this.spoken);
    Object.assign(svg, { tabIndex: 0, role: "application", ariaLabel: `${svg.ariaLabel}. ${KEYS_HELP}` });

    const point = (person) => ((this.#pointedAt = person), this.#drawTip());
    svg.addEventListener("pointermove", (event) => point(this.#nearest(event)));
    svg.addEventListener("pointerleave", () => point(null));
    svg.addEventListener("click", (event) => (svg.focus({ preventScroll: true }), this.#pick(this.#nearest(event))));
    svg.addEventListener("keydown", (event) => this.#press(event));
    for (const type of ["focus", "blur"]) svg.addEventListener(type, () => this.#drawTip());
  }

  /**
   * `places` are [x, y] in pixels, `groups` choose each one's look, and `radius` is a dot's:
   * at 0, only the picked person shows.
   * Those who are true in `ringed` get a ring. With `byRow`, a pointer picks by its height alone.
   * While nobody is picked, the person `marked` looks as if they were.
   */
  draw(people) {
    const before = this.#people.places;
    const isSame = (place, i) => place[0] === before[i][0] && place[1] === before[i][1];
    if (before.length !== people.places.length || !people.places.every(isSame)) {
      const glides = this.stage.mayGlide && before.length === people.places.length;
      [this.#from, this.#began] = [glides ? this.#at : [], performance.now()];
    }
    this.#people = people;
    this.#paint();
  }

  #paint() {
    cancelAnimationFrame(this.#frame);
    const { places, groups, ringed = [], radius } = this.#people;
    const share = this.#from.length ? Math.min((performance.now() - this.#began) / GLIDE_MS, 1) : 1;
    const left = (1 - share) ** 2;
    const at = (this.#at = places.map(([x, y], i) => {
      const [u, v] = this.#from[i] ?? [x, y];
      return [x + (u - x) * left, y + (v - y) * left];
    }));
    const [picked, { spotlight }] = [this.stage.picked ?? this.#people.marked, this.stage];
    const isLit = (group) => spotlight === null || group === spotlight;
    const members = new Map();
    if (radius) groups.forEach((group, i) => members.get(group)?.push(at[i]) ?? members.set(group, [at[i]]));
    const rings = at.filter((_, i) => ringed[i] && isLit(groups[i]));
    this.layer.replaceChildren(
      ...[...members]
        .sort(([a], [b]) => a - b)
        .map(([group, points]) => markers(groupLook(group), points, radius, { opacity: isLit(group) ? 1 : 0.15 })),
      ring(rings, radius * 1.4 + 1, radius > 2.5 ? 1.2 : 0.8),
    );
    if (at[picked]) this.layer.append(pickedMark(at[picked], groups[picked], radius));
    this.#drawTip();
    if (share < 1) this.#glideOn();
  }

  /** A new frame paints the dots anyway, and once for each refresh of the display is enough. */
  #glideOn() {
    this.#frame = requestAnimationFrame(() => (this.stage.isNewFrameDue ? this.#glideOn() : this.#paint()));
  }

  #nearest({ clientX, clientY }) {
    const { left, top } = this.svg.getBoundingClientRect();
    const distances = this.#at.map(([x, y]) => Math.hypot(this.#people.byRow ? 0 : left + x - clientX, top + y - clientY));
    const least = Math.min(...distances);
    return least < REACH ? distances.indexOf(least) : null;
  }

  #pick(person) {
    this.#pointedAt = null;
    this.stage.pick(person);
    this.spoken.textContent = person === null ? "Nobody is picked." : describe(this.stage.frame.people, person).join(". ");
  }

  #press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { groups } = this.#people;
    const order = [...groups.keys()].sort((a, b) => groups[a] - groups[b]);
    const firsts = order.filter((person, i) => groups[person] !== groups[order[i - 1]]);
    const { picked } = this.stage;
    const step = (list, from, by) => list.at(from < 0 ? Math.min(by, 0) : (from + by) % list.length);
    const group = firsts.findIndex((person) => groups[person] === groups[picked]);
    const moves = {
      ArrowRight: () => step(order, order.indexOf(picked), 1),
      ArrowLeft: () => step(order, order.indexOf(picked), -1),
      ArrowDown: () => step(firsts, group, 1),
      ArrowUp: () => step(firsts, group, -1),
      Home: () => order[0],
      End: () => order.at(-1),
      Enter: () => picked ?? order[0],
      Escape: () => null,
    };
    const move = moves[event.key];
    if (!move) return;
    event.preventDefault();
    this.#pick(move());
  }

  #drawTip() {
    const { tip, svg } = this;
    const person = this.#pointedAt ?? (document.activeElement === svg ? this.stage.picked : null);
    tip.hidden = !this.#at[person];
    if (tip.hidden) return;
    tip.replaceChildren(...describe(this.stage.frame.people, person).map((line, row) => element(row ? "span" : "b", {}, line)));
    const [x, y] = this.#at[person];
    const left = Math.min(x - tip.offsetWidth / 2, sizeOf(svg)[0] - tip.offsetWidth);
    const above = y - tip.offsetHeight - 16;
    tip.style.translate = `${Math.max(left, 0)}px ${above < 0 ? y + 18 : above}px`;
  }
}

/** The name of a group, or of a community that matches none. */
function groupName(people, group) {
  return people.groups[group] ?? (group < 0 ? "no group" : "extra");
}

/** The lines of a person's details, the name first. `people` is what panels.py gives. */
export function describe(people, person) {
  const truth = people.misplaced[person] ? `, belongs in ${groupName(people, people.group[person])}` : "";
  return [
    people.names[person],
    `Preference ${people.preferences[person].toFixed(2)}`,
    `Placed in ${groupName(people, people.found[person])}${truth}`,
    ...(people.confidence ? [`Confidence ${people.confidence[person]}`] : []),
  ];
}

export function groupKey(people, group) {
  return key(14, groupName(people, group), markers(groupLook(group), [[7, 7]], 4.4));
}

/** The legend's entry for the rings, in a list that is empty where nobody is scored. */
export function misplacedKeys(people) {
  return people.misplaced.length ? [key(14, "misplaced", ring([[7, 7]], 5.5, 1.2))] : [];
}

/** Fill `box` with a button for each group, which picks that group out in every picture. */
export function drawGroupLegend(stage, box, people) {
  const groups = [...people.groups.keys()].slice(0, MOST_IN_LEGEND);
  if (people.group.includes(-1)) groups.push(-1);
  const button = (group) => {
    const onclick = () => stage.light(stage.spotlight === group ? null : group);
    return element("button", { type: "button", value: group, title: "Pick out this group", onclick }, groupKey(people, group));
  };
  refill(box, [groups, people.groups, people.misplaced.length], () => [...groups.map(button), ...misplacedKeys(people)]);
  if (stage.spotlight !== null && !groups.includes(stage.spotlight)) stage.light(null);
  for (const button of box.querySelectorAll("button")) {
    button.ariaPressed = Number(button.value) === stage.spotlight;
  }
}

function ring(points, radius, width) {
  return shape("path", { class: "pn-ring", d: symbolPath("circle", points, radius), "stroke-width": width });
}

function pickedMark([x, y], group, radius) {
  const [mark, r] = [shape("g", { class: "pn-picked" }), Math.max(radius, 3) + 6];
  const sights = [[1, 0], [-1, 0], [0, 1], [0, -1]].map(([u, v]) => `M${x + u * r},${y + v * r}l${5 * u},${5 * v}`);
  mark.append(
    shape("circle", { cx: x, cy: y, r }),
    shape("path", { class: "pn-ring", d: sights.join(""), "stroke-width": 2 }),
    markers(groupLook(group), [[x, y]], r - 4.5),
  );
  return mark;
}
