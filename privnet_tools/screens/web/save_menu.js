// The one menu that saves a chart, as SVG or PNG. It all happens in the browser.

import { element, shape } from "./drawing.js";

const PNG_SCALE = 3;
const STYLE = `.pn-save-menu {
  position: absolute;
  inset: -0.2rem 0 auto auto;
  z-index: 1;
  & summary { display: block; width: 24px; height: 24px; padding: 4px; box-sizing: border-box; cursor: pointer; opacity: 0.6; }
  & summary::-webkit-details-marker { display: none; }
  & path { fill: none; stroke: currentColor; stroke-width: 1.5; }
  & div { position: absolute; right: 0; display: flex; gap: 0.2rem; }
  & button {
    padding: 0.4rem 0.7rem;
    border: 1px solid #8886;
    border-radius: 0.5rem;
    background: var(--background, var(--st-background-color));
    color: inherit;
    font-size: 0.87rem;
    cursor: pointer;
  }
}`;

/** `drawSvg()` gives the text of an SVG file that stands alone, or a promise of it. */
export function saveMenu(name, drawSvg) {
  const icon = shape("svg", { viewBox: "0 0 16 16", "aria-hidden": true });
  icon.append(shape("path", { d: "M8 2v8M4.5 7L8 10.5 11.5 7M3 13.5h10" }));
  const summary = element("summary", { title: "Save this chart", ariaLabel: `Save the chart of ${name}` }, icon);
  const menu = element("details", { className: "pn-save-menu pn-unsaved" }, summary, element("style", {}, STYLE));
  const close = () => ((menu.open = false), summary.focus());
  async function save(format) {
    close();
    const file = new Blob([await drawSvg()], { type: "image/svg+xml" });
    const words = name.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
    saveFile(`privnet-${words.slice(0, 8).join("-")}.${format}`, format === "svg" ? file : await asPng(file));
  }
  const button = (format) => element("button", { type: "button", onclick: () => save(format) }, format.toUpperCase());
  menu.append(element("div", {}, button("svg"), button("png")));
  menu.addEventListener("keydown", ({ key }) => key === "Escape" && close());
  return menu;
}

export function saveFile(name, blob) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function asPng(svgFile) {
  const image = element("img", { src: URL.createObjectURL(svgFile) });
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}
