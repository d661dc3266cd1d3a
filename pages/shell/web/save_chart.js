// Saves a Plotly chart as a file that stands alone: on white, with its title, axes and legend.
// It is drawn again in the browser, so nothing of it passes through the server.

const INK = "#31333F";
const AXIS = { gridcolor: "#E6E8EC", zerolinecolor: "#C9CDD4", automargin: true };

export function run() {
  if (window.privnetSavesCharts) return;
  window.privnetSavesCharts = true;
  addEventListener("click", ({ target }) => {
    const button = target.closest?.(".pn-chart-save button");
    const chart = button?.closest(":has(.js-plotly-plot)")?.querySelector(".js-plotly-plot");
    if (chart) save(chart, button.value, button.parentElement.dataset);
  });
}

async function save(chart, format, { title, name }) {
  const { data, layout } = JSON.parse(JSON.stringify({ data: chart.data, layout: chart.layout }));
  const { colorway, colorscale } = layout.template?.layout ?? {};
  const font = { color: INK, family: "Helvetica, Arial, sans-serif", size: 13 };
  layout.template = { layout: { colorway, colorscale, font, xaxis: AXIS, yaxis: AXIS } };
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

  const size = { width: Math.max(chart.offsetWidth, 720), height, scale: format === "png" ? 2 : 1 };
  await window.Plotly.downloadImage({ data, layout }, { format, filename: name, ...size });
}
