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
    const [{ width, height }, { color, fontFamily }] = [target.getBoundingClientRect(), getComputedStyle(target)];
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    measured.set(target, { size: [width, height], color, font: `600 ${0.85 * rem}px ${fontFamily}` });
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

const ruler = new OffscreenCanvas(1, 1).getContext("2d");

/** At most how wide a chart's label is, found without laying out the page. */
export function textWidth(svg, text) {
  ruler.font = measure(svg).font;
  return ruler.measureText(text).width;
}

export function forgetMeasures() {
  measured = new WeakMap();
}

/** The part of an <svg> that is left for the data, as [left, right] and [bottom, top]. */
export function plotArea(svg) {
  const [width, height] = sizeOf(svg);
  return { across: [48, width - 10], up: [height - 35, 8] };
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

/** A canvas's context, cleared, as sharp as the display, and measured in CSS pixels. */
export function blankCanvas(canvas) {
  const [width, height] = sizeOf(canvas);
  const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down) {
    Object.assign(canvas, { width: across, height: down });
  }
  const pen = canvas.getContext("2d");
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  return { pen, width, height };
}
