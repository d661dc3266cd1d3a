// What PrivNet adds to the Plotly chart beside this component: saving it, and picking a point.

import { saveMenu } from "privnet/save_menu.js";

const FONT = { color: "#31333F", family: "Helvetica, Arial, sans-serif", size: 13 };
const AXIS = { gridcolor: "#E6E8EC", zerolinecolor: "#C9CDD4", automargin: true };
const REACH = 24; // A click picks a point within this many pixels.

export function run({ data, parentElement, setTriggerValue }) {
  const chart = () => parentElement.host.closest(":has(.js-plotly-plot)")?.querySelector(".js-plotly-plot");
  parentElement.querySelector("details")?.remove();
  parentElement.append(saveMenu(data.name, () => drawSvg(chart(), data.title)));

  // Plotly's own clicks go by the last hover, which on a touch screen is the previous tap.
  // Plotly also swallows the browser's click, but a swipe ends in pointercancel and not here.
  function pick(event) {
    // While a mouse button is down, Plotly lays a cover over the whole page.
    const isOnChart = chart() && (chart().contains(event.target) || event.target.matches(".dragcover"));
    const customdata = isOnChart ? nearest(chart(), event) : undefined;
    if (customdata === undefined) return;
    dispatchEvent(new Event("privnet-click"));
    setTriggerValue("picked", { customdata });
  }
  removeEventListener("pointerup", parentElement.pick, true);
  if (data.takes_picks) addEventListener("pointerup", (parentElement.pick = pick), true);
  return () => removeEventListener("pointerup", parentElement.pick, true);
}

function nearest(chart, { clientX, clientY }) {
  // On a heat map, a click anywhere in the plot is in the cell of the nearest point.
  const plot = chart.querySelector(".hm") && chart.querySelector(".nsewdrag").getBoundingClientRect();
  const isOnMap = plot && clientX >= plot.left && clientX <= plot.right && clientY >= plot.top && clientY <= plot.bottom;
  let [picked, least] = [undefined, isOnMap ? Infinity : REACH];
  for (const point of chart.querySelectorAll(".scatterlayer .point")) {
    const { left, top, width, height } = point.getBoundingClientRect();
    const distance = Math.hypot(left + width / 2 - clientX, top + height / 2 - clientY);
    const customdata = point.__data__?.data;
    if (customdata !== undefined && distance < least) [picked, least] = [customdata, distance];
  }
  return ArrayBuffer.isView(picked) ? [...picked] : picked;
}

/** The chart on white, with its title, axes and legend. */
function drawSvg(chart, title) {
  const { data, layout } = JSON.parse(JSON.stringify({ data: chart.data, layout: chart.layout }));
  const { colorway, colorscale } = layout.template?.layout ?? {};
  layout.template = { layout: { colorway, colorscale, font: FONT, xaxis: AXIS, yaxis: AXIS } };
  layout.paper_bgcolor = layout.plot_bgcolor = "#FFFFFF";
  // A chart that asks for a deeper margin keeps its axis title or colour bar there.
  const b = Math.max(layout.margin?.b ?? 0, 75);
  if (layout.xaxis?.visible !== false) layout.margin = { ...layout.margin, l: 70, r: 20, b };

  // On the page, several charts may share a legend that stands outside them.
  const inFileOnly = data.filter((trace) => trace.meta?.legend_in_file);
  for (const trace of inFileOnly) trace.showlegend = layout.showlegend = true;
  let height = chart.offsetHeight + 40 + 22 * Math.ceil(inFileOnly.length / 5);
  if (title) {
    const place = { x: 0.01, yref: "container", y: 1, automargin: true, pad: { t: 10, b: 6 } };
    layout.title = { text: title, font: { size: 16 }, ...place };
    height += 30;
  }
  const width = Math.max(chart.offsetWidth, 720);
  return window.Plotly.toImage({ data, layout }, { format: "svg", imageDataOnly: true, width, height });
}
