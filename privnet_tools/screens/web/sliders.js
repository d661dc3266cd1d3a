// Sliders inside the screen. A slider is {label, ends, reach} with either {low, high, step} or, if
// they are uneven, {positions}. A slider of privacy has the words "private" and "open" in `ends`.
// Curves and Play go only as far as `reach`.

import { element, write } from "./drawing.js";
import { drawHistogram } from "./histogram.js";

export const KEYS_REST_MS = 300; // a run of taps on an arrow key is one move
export const N_MARKS = 11; // the draws on a curve
export const N_STOPS = 51; // the points of a predicted line, and the steps of Play

export function positionsOf(slider) {
  const { low, high, step } = slider;
  const at = (_, i) => Number((low + i * step).toFixed(10));
  return slider.positions ?? Array.from({ length: Math.round((high - low) / step) + 1 }, at);
}

/** At most `count` evenly spaced positions, from the lowest to the slider's reach. */
export function stopsOf(slider, count) {
  const within = positionsOf(slider).filter((value) => value <= slider.reach);
  const length = Math.min(count, within.length);
  return Array.from({ length }, (_, i) => within[Math.round((i * (within.length - 1)) / (length - 1))]);
}

/** With two decimals for a fraction, and more if the value has more. */
function sliderText(slider, value) {
  const isWhole = (slider.positions ?? [slider.low, slider.step]).every(Number.isInteger);
  return isWhole || Number(value.toFixed(2)) !== value ? String(value) : value.toFixed(2);
}

/**
 * A panel for the sliders at the top of a screen: all of a shared page's, or else a copy of the
 * one last moved. It also names the values that the frame on screen was computed for.
 */
export function topSliders(stage) {
  const { frames } = stage;
  const boxes = [element("div"), element("div")];
  const histogram = element("div", { role: "img", ariaLabel: "How many people chose each preference" });
  stage.part("sliders").append(...boxes, histogram);
  return ({ preferences }) => {
    const { sliders, shown } = frames;
    const names = (frames.named ?? [frames.along]).filter((name) => (shown.values[name] ?? null) !== null);
    boxes.forEach((box, i) => stage.sliderBoxes.set(box, [names[i]]));
    drawHistogram(histogram, preferences);
    const text = (name) => `${sliders[name].label}: ${sliderText(sliders[name], shown.values[name])}`;
    write(stage.root, ".pn-computed-for", names.map(text).join(", "));
  };
}

/** Fill `box` with the slider of this name, or hide it. `unset` is shown while it has no value. */
export function drawSlider(box, frames, name, unset) {
  const [slider, value] = [frames.sliders[name], frames.values[name] ?? unset];
  box.hidden = !slider;
  if (!slider) return;
  const input = box.querySelector("input") ?? build(box, frames);
  const { positions, low, high, step, label, ends } = slider;
  const range = positions
    ? { min: 0, max: positions.length - 1, step: 1, value: positions.indexOf(value) }
    : { min: low, max: high, step, value };
  for (const [property, wanted] of Object.entries({ name, ariaLabel: label, ...range })) {
    if (input[property] !== String(wanted)) input[property] = wanted;
  }
  input.ariaValueText = sliderText(slider, value);
  const texts = [label, input.ariaValueText, ...ends];
  box.querySelectorAll("span").forEach((span, i) => (span.textContent = texts[i] ?? ""));
}

function build(box, frames) {
  const input = element("input", { type: "range" });
  const words = () => element("span", { ariaHidden: true });
  box.classList.add("pn-slider", "pn-unsaved");
  box.append(words(), words(), words(), input, words());
  let resting;
  input.addEventListener("input", () => {
    clearTimeout(resting);
    const position = Number(input.value);
    frames.move(input.name, frames.sliders[input.name].positions?.[position] ?? position);
  });
  input.addEventListener("change", () => (resting = setTimeout(() => frames.release(), KEYS_REST_MS)));
  for (const type of ["pointerenter", "focus"]) input.addEventListener(type, () => frames.aim(input.name));
  return input;
}
