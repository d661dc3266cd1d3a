// Reports the point that was clicked or tapped in the chart beside this component.
// Plotly's own clicks go by the last hover, which on a touch screen is the previous tap.

const REACH = 24; // pixels from a point's centre
const SLIP = 10; // a press that moves further is a swipe

export function run({ parentElement, setTriggerValue }) {
  const home = parentElement.host ?? parentElement;
  home.listening?.abort();
  const { signal } = (home.listening = new AbortController());
  let press = null;

  function begin(event) {
    const chart = home.closest(":has(.js-plotly-plot)")?.querySelector(".js-plotly-plot");
    press = event.button === 0 && chart?.contains(event.target) ? { chart, event } : null;
  }

  function end({ clientX: x, clientY: y }) {
    const { chart, event } = press ?? {};
    press = null;
    if (!chart || Math.hypot(x - event.clientX, y - event.clientY) > SLIP) return;
    let [picked, nearest] = [undefined, REACH];
    for (const point of chart.querySelectorAll(".scatterlayer .point")) {
      const { left, top, width, height } = point.getBoundingClientRect();
      const distance = Math.hypot(left + width / 2 - x, top + height / 2 - y);
      const customdata = point.__data__?.data;
      if (customdata !== undefined && distance < nearest) [picked, nearest] = [customdata, distance];
    }
    if (ArrayBuffer.isView(picked)) picked = [...picked];
    if (picked !== undefined) setTriggerValue("picked", { customdata: picked });
  }

  addEventListener("pointerdown", begin, { capture: true, signal });
  addEventListener("pointerup", end, { capture: true, signal });
  return () => home.listening.abort();
}
