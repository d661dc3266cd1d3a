// The line of the bearable error. It lies over the chart, so a redraw never interrupts a drag.

export default function ({ data, parentElement, setTriggerValue }) {
  const line = parentElement.querySelector("p");
  const { bottom, top, plotTop, plotHeight, left, right } = data; // errors in percent; pixels
  const perPercent = plotHeight / (top - bottom);
  let value;

  function show(percent) {
    value = Math.min(Math.max(percent, 0), 100);
    const y = plotTop + (top - Math.min(value, top)) * perPercent;
    Object.assign(line.style, { top: `${y}px`, left: `${left}px`, right: `${right}px` });
    line.firstElementChild.textContent = `↕ ${value}%`;
    line.ariaValueNow = value;
  }
  function send() {
    if (value === data.target) return;
    dispatchEvent(new Event("privnet-click")); // The next request then waits for this one.
    setTriggerValue("moved", value);
  }

  show(data.target);
  line.onpointerdown = (down) => {
    const start = Math.min(value, top);
    line.setPointerCapture(down.pointerId);
    line.onpointermove = (move) =>
      show(Math.min(Math.round(start + (down.pageY - move.pageY) / perPercent), Math.floor(top)));
  };
  line.onlostpointercapture = () => {
    line.onpointermove = null;
    send();
  };
  line.onkeydown = (event) => {
    const step = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    show(Math.round(value + step));
  };
  line.onkeyup = send;
}
