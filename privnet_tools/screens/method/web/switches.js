// What can be chosen on the screen: each step or its stand-in, the examples, and who is picked.

import { KEYS_REST_MS } from "privnet/sliders.js";

export function switches(stage) {
  const { frames } = stage;
  const boxes = stage.root.querySelectorAll("[role=switch]");
  const standIn = stage.root.querySelector("select");
  for (const box of boxes) {
    box.addEventListener("change", () => {
      const combined = box.checked ? "tucker" : standIn.value;
      frames.choose({ [box.name]: box.name === "combine" ? combined : box.checked });
    });
  }
  standIn.addEventListener("change", () => frames.choose({ combine: standIn.value }));

  const examples = stage.root.querySelectorAll(".pn-example");
  for (const button of examples) {
    button.addEventListener("click", () => frames.choose(frames.options.examples[button.value]));
  }

  let linked, settling; // the person in the link, and the timer that will write another there
  stage.root.addEventListener("pick", () => {
    clearTimeout(settling);
    if (stage.picked === linked) return;
    settling = setTimeout(() => stage.root.isConnected && frames.choose({ followed: (linked = stage.picked) }), KEYS_REST_MS);
  });

  return () => {
    if (frames.options.followed !== linked) stage.pick((linked = frames.options.followed));
    for (const box of boxes) {
      box.checked = [true, "tucker"].includes(frames.options[box.name]);
      box.closest("section").classList.toggle("pn-off", !box.checked);
    }
    if (frames.options.combine !== "tucker") standIn.value = frames.options.combine;
  };
}
