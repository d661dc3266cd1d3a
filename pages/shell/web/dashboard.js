// A screen inside the dashboard: the sidebar's sliders move it, and the server sends its frames.

import { Stage } from "privnet/stage.js";
import { FetchedFrames } from "./fetched_frames.js";
import { positionsInSidebar, showInSidebar, watchSidebar } from "./sidebar.js";

/** Returns what Streamlit calls after every run of the page, and when the theme changes. */
export function start(panels) {
  return ({ data, parentElement, setStateValue }) => {
    const root = parentElement.querySelector(".pn-screen");
    const stage = (root.stage ??= open(root, panels, setStateValue));
    stage.frames.pageArrived(data);
    stage.drawAfresh();
    return () => stage.close();
  };
}

function open(root, panels, tell) {
  const closing = new AbortController();
  const tellPage = (chosen) => {
    dispatchEvent(new Event("privnet-click")); // so that a click that follows is taken after this
    tell("chosen", { ...chosen, sidebar: positionsInSidebar(Object.keys(chosen.values)) });
  };
  const frames = new FetchedFrames(tellPage, closing.signal);
  watchSidebar(frames, () => tell("is_blind", true), closing.signal);
  return new Stage(root, [...panels, showInSidebar], frames, closing);
}
