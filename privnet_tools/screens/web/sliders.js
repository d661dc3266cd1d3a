// Sliders inside the screen. A slider is {label, low, high, step} or, if its positions are
// uneven, {label, positions}.

import { element } from "./drawing.js";

export const KEYS_REST_MS = 300; // a run of taps on an arrow key is one move

export function positionsOf(slider) {
  const { low, high, step } = slider;
  const at = (_, i) => Number((low + i * step).toPrecision(12));
  return slider.positions ?? Array.from({ length: Math.round((high - low) / step) + 1 }, at);
}

/** With two decimals for a fraction, and more if the value has more. */
export function sliderText(slider, value) {
  const isWhole = (slider.positions ?? [slider.low, slider.step]).every(Number.isInteger);
  return isWhole || Number(value.toFixed(2)) !== value ? String(value) : value.toFixed(2);
}

/** Keep `box` filled with the source's slider of this name, or hidden if there is none. */
export function drawSlider(box, source, name) {
  const [slider, value] = [source.sliders[name], source.values[name]];
  box.hidden = !slider;
  if (!slider) return;
  const input = box.querySelector("input") ?? build(box, source);
  const [label, output] = box.querySelectorAll("span");
  const { positions, low, high, step } = slider;
  const range = positions
    ? { min: 0, max: positions.length - 1, step: 1, value: positions.indexOf(value) }
    : { min: low, max: high, step, value };
  for (const [property, wanted] of Object.entries({ name, ariaLabel: slider.label, ...range })) {
    if (input[property] !== String(wanted)) input[property] = wanted;
  }
  label.textContent = slider.label;
  output.textContent = input.ariaValueText = sliderText(slider, value);
}

function build(box, source) {
  const input = element("input", { type: "range" });
  const words = () => element("span", { ariaHidden: true });
  box.classList.add("pn-slider", "pn-unsaved");
  box.append(words(), words(), input);
  let resting;
  input.addEventListener("input", () => {
    clearTimeout(resting);
    const position = Number(input.value);
    source.move(input.name, source.sliders[input.name].positions?.[position] ?? position);
  });
  input.addEventListener("change", () => (resting = setTimeout(() => source.release(), KEYS_REST_MS)));
  for (const type of ["pointerenter", "focus"]) {
    input.addEventListener(type, () => source.aim(input.name));
  }
  return input;
}
