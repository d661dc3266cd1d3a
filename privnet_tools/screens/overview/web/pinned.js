// The button that pins a scenario, and the pinned one beside the live one.

import { element, write } from "privnet/drawing.js";
import { drawPreferences } from "privnet/preferences.js";

export function pinned(stage) {
  const [panel, pin, which] = ["pinned", "pin", "which-pin"].map((name) => stage.part(name));
  for (const button of stage.root.querySelectorAll("[data-pin-action]")) {
    button.addEventListener("click", () => stage.choose({ pin_action: button.dataset.pinAction }));
  }
  which.addEventListener("change", () => stage.choose({ beside: Number(which.value) }));

  return ({ pinned }) => {
    const { pins } = stage.options;
    pin.hidden = !pins;
    panel.hidden = !pins?.beside;
    panel.parentElement.classList.toggle("pn-has-pin-button", !pin.hidden);
    panel.parentElement.classList.toggle("pn-has-pin", !panel.hidden);
    if (!pins) return;
    pin.textContent = pins.obstacle || "Pin to compare";
    pin.disabled = Boolean(pins.obstacle);
    if (panel.hidden) return;

    fill(which, pins.numbers, () => pins.numbers.map((number) => new Option(`Pin ${number}`, number)));
    which.value = pins.beside;
    panel.querySelector("[data-pin-action=restore]").disabled = !pins.can_restore;
    panel.classList.toggle("pn-unmeasured", !pinned?.sides);
    write(panel, ".pn-changes > p", pinned?.problem ?? pinned?.note ?? pins.note);
    if (!pinned?.sides) return;
    panel.querySelectorAll(".pn-side").forEach((box, i) => drawSide(box, pinned.sides[i]));
    panel.querySelectorAll(".pn-changes > details").forEach((box, i) => drawChange(stage, box, pinned.changes[i]));
  };
}

function drawSide(box, side) {
  write(box, "strong", side.errors.likelihood);
  write(box, ".pn-second", `Algorithm 1: ${side.errors.tucker}`);
  write(box, "p", side.differences);
  box.querySelector("p").title = side.differences;
  drawPreferences(box.querySelector("svg"), side.preferences);
}

/** A count that unfolds into names. A click on a name marks that person in the picture. */
function drawChange(stage, box, change) {
  box.hidden = !change;
  if (!change) return;
  write(box, "summary", change.text);
  const name = ([text, drawn]) =>
    element("button", { type: "button", disabled: drawn === null, onclick: () => stage.pick(drawn) }, text);
  const more = change.more ? [`and ${change.more} more`] : [];
  fill(box.querySelector("div"), change, () => [...change.people.map(name), ...more]);
}

/** Rebuild a box only when its data has changed, which keeps the keyboard's focus inside it. */
function fill(box, data, children) {
  const drawn = JSON.stringify(data);
  if (box.drawn !== drawn) box.replaceChildren(...children());
  box.drawn = drawn;
}
