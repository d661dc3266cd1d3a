// The two buttons that step through the layers, with the layer's name between them.

import { element, write } from "./drawing.js";

export function layerStepper(stage) {
  const { frames } = stage;
  const step = (by) => {
    const { number, count } = stage.frame.layer;
    // A second click may come before the first one's frame.
    const from = frames.options.layer <= count ? (frames.options.layer ?? number) : number;
    frames.choose({ layer: ((from - 1 + by + count) % count) + 1 });
  };
  const button = (text, ariaLabel, by) =>
    element("button", { type: "button", className: "pn-unsaved", ariaLabel, onclick: () => step(by) }, text);
  const buttons = [button("‹", "Previous layer", -1), button("›", "Next layer", 1)];
  stage.part("stepper").append(buttons[0], element("span", { ariaLive: "polite" }), buttons[1]);
  return ({ layer }) => {
    write(stage.part("stepper"), "span", layer.title);
    for (const one of buttons) one.hidden = layer.count === 1 || !frames.canChoose("layer");
  };
}
