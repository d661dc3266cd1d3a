// What can be chosen on the screen: each step or its stand-in, the layer, the examples, and
// who is picked.

import { write } from "privnet/drawing.js";

const SETTLE_MS = 400; // arrow keys pass many people on the way to one

export function switches(stage) {
  const boxes = stage.root.querySelectorAll("[role=switch]");
  const standIn = stage.root.querySelector("select");
  for (const box of boxes) {
    box.addEventListener("change", () => {
      const combined = box.checked ? "tucker" : standIn.value;
      stage.choose({ [box.name]: box.name === "combine" ? combined : box.checked });
    });
  }
  standIn.addEventListener("change", () => stage.choose({ combine: standIn.value }));

  const examples = stage.root.querySelectorAll(".pn-example");
  for (const button of examples) {
    button.addEventListener("click", () => stage.choose(stage.options.examples[button.value]));
  }
  const arrows = stage.root.querySelectorAll(".pn-layer button");
  for (const arrow of arrows) {
    arrow.addEventListener("click", () => {
      const { number, count } = stage.frame.layer;
      const from = stage.options.layer <= count ? (stage.options.layer ?? number) : number;
      stage.choose({ layer: ((from - 1 + Number(arrow.value) + count) % count) + 1 });
    });
  }

  let linked, settling; // the person in the link, and the timer that will write another there
  stage.root.addEventListener("pick", () => {
    clearTimeout(settling);
    if (stage.picked === linked) return;
    settling = setTimeout(() => stage.root.isConnected && stage.choose({ followed: (linked = stage.picked) }), SETTLE_MS);
  });

  return ({ layer }) => {
    if (stage.options.followed !== linked) stage.pick((linked = stage.options.followed));
    for (const box of boxes) {
      box.checked = [true, "tucker"].includes(stage.options[box.name]);
      box.closest("section").classList.toggle("pn-off", !box.checked);
    }
    if (stage.options.combine !== "tucker") standIn.value = stage.options.combine;
    write(stage.root, ".pn-layer span", layer.title);
    for (const arrow of arrows) arrow.disabled = layer.count === 1;
  };
}
