// The histogram of preferences, from private on the left to open on the right.

import { element } from "./drawing.js";

/** Fill `box` with a bar for each height. A bar of the height `top` would fill the box. */
export function drawHistogram(box, heights, top = Math.max(...heights)) {
  box.classList.add("pn-histogram");
  if (box.children.length !== heights.length) box.replaceChildren(...heights.map(() => element("div")));
  const edge = (position) => +(position / heights.length).toFixed(2);
  heights.forEach((height, position) => {
    const bar = box.children[position];
    bar.style.setProperty("--height", `${height && Math.max(2, (100 * height) / top)}%`);
    bar.title = `People from ${edge(position)} to ${edge(position + 1)}: ${height}`;
  });
}
