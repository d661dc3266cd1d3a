// The button that pins a scenario, and the line that compares the pinned one with the live one.

import { element, refill, write } from "privnet/drawing.js";
import { drawHistogram } from "privnet/histogram.js";

const TOO_LARGE = { note: "This pin is too large to follow here. Compare it on Trade-offs, under Pinned." };

export function pinned(stage) {
  const { frames } = stage;
  const [panel, pin, which] = ["pinned", "pin", "which-pin"].map((name) => stage.part(name));
  for (const button of stage.root.querySelectorAll("[data-pin-action]")) {
    button.addEventListener("click", () => frames.choose({ pin_action: button.dataset.pinAction }));
  }
  which.addEventListener("change", () => frames.choose({ beside: Number(which.value) }));

  /** A count that unfolds into names. A click on a name picks that person. */
  function change([text, names]) {
    const name = (person) => element("button", { type: "button", onclick: () => frames.choose({ person }) }, person);
    return element("details", { name: "changed" }, element("summary", {}, text), element("div", {}, ...names.map(name)));
  }

  return ({ pinned }) => {
    const { pins } = frames.options;
    pin.hidden = !pins;
    panel.hidden = !pins?.beside;
    if (!pins) return;
    pin.textContent = pins.obstacle || "Pin to compare";
    pin.disabled = Boolean(pins.obstacle);
    if (panel.hidden) return;

    refill(which, pins.numbers, () => pins.numbers.map((number) => new Option(`Pin ${number}`, number)));
    which.value = pins.beside;
    panel.querySelector("[data-pin-action=restore]").disabled = !pins.can_restore;
    const { differences = "", errors = "", note = "", histograms = [], changes = [] } = pinned ?? TOO_LARGE;
    write(panel, ".pn-differences", differences);
    write(panel, ".pn-both-errors", errors);
    write(panel, ".pn-pin-note", note);
    panel.querySelectorAll("[role=img]").forEach((box, i) => drawHistogram(box, histograms[i] ?? []));
    refill(stage.part("changes"), changes, () => changes.map(change));
  };
}
