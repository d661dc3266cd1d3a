// A screen with no sliders of its own: each run of the page brings the one frame to show.

import { Stage } from "privnet/stage.js";

/** Returns what Streamlit calls after every run of the page, and when the theme changes. */
export function start(panels) {
  const opened = new WeakMap();
  return ({ data, parentElement }) => {
    const root = parentElement.querySelector(".pn-screen");
    if (!opened.has(root)) {
      const source = { named: [], sliders: {}, values: {}, isBehind: false, isComplete: true, hasExtras: true };
      opened.set(root, { source, stage: new Stage(root, panels, source) });
    }
    const { source, stage } = opened.get(root);
    source.shown = { frame: data.frame };
    root.style.setProperty("--height", `${data.height}px`);
    stage.drawAfresh();
    return () => stage.close();
  };
}
