// What the panels draw with. Text is only ever set as text, so a name cannot become markup.

export function shape(tag, attributes, text) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  if (text !== undefined) made.textContent = text;
  return made;
}

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function write(root, selector, text) {
  const target = root.querySelector(selector);
  if (target.textContent !== text) target.textContent = text;
}

/** Rebuild a box only when its data has changed, which keeps the keyboard's focus inside it. */
export function refill(box, data, children) {
  const drawn = JSON.stringify(data);
  if (box.drawn !== drawn) box.replaceChildren(...children());
  box.drawn = drawn;
}

export function linear([low, high], [start, end]) {
  return (value) => start + ((value - low) / (high - low || 1)) * (end - start);
}

/** About `count` round numbers from `low` to `high`. */
export function roundTicks(low, high, count) {
  const rough = (high - low) / count || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 2.5, 5, 10].find((factor) => factor * power >= rough * 0.999);
  const ticks = [];
  for (let i = Math.ceil(low / step - 1e-9); i * step <= high + 1e-9; i++) {
    ticks.push(Number((i * step).toPrecision(6)));
  }
  return ticks;
}

let measured = new WeakMap();

/** Measuring makes the browser lay out the page, so it is done once for each size and theme. */
function measure(target) {
  if (!measured.has(target)) {
    const { width, height } = target.getBoundingClientRect();
    measured.set(target, { size: [width, height], color: getComputedStyle(target).color });
  }
  return measured.get(target);
}

/** An element's [width, height]. */
export function sizeOf(target) {
  return measure(target).size;
}

export function colourOf(target) {
  return measure(target).color;
}

export function forgetMeasures() {
  measured = new WeakMap();
}

/** The part of an <svg> that is left for the data, as [left, right] and [bottom, top]. */
export function plotArea(svg) {
  const [width, height] = sizeOf(svg);
  return { across: [46, width - 8], up: [height - 35, 8] };
}

/** Grid lines, ticks and titles. A tick is [place, text]. */
export function axes({ across, up }, xTitle, xTicks, yTitle, yTicks) {
  const [[left, right], [bottom, top]] = [across, up];
  const turned = `translate(11 ${(top + bottom) / 2}) rotate(-90)`;
  return [
    ...yTicks.flatMap(([y, text]) => [
      shape("line", { class: "pn-grid", x1: left, x2: right, y1: y, y2: y }),
      shape("text", { class: "pn-end", x: left - 5, y: y + 4 }, text),
    ]),
    ...xTicks.map(([x, text]) => shape("text", { x, y: bottom + 16 }, text)),
    shape("text", { x: (left + right) / 2, y: bottom + 31 }, xTitle),
    shape("text", { transform: turned }, yTitle),
  ];
}
