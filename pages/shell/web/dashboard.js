// A screen inside the dashboard: the sidebar's sliders in, questions to the server, frames out.

import { Stage } from "privnet/stage.js";
import { Questions } from "./questions.js";
import { positionsInSidebar, watchSidebar } from "./sidebar.js";

/** Returns what Streamlit calls after every run of the whole page, and when the theme changes. */
export function start(panels) {
  const opened = new WeakMap();
  return ({ data, parentElement, setStateValue }) => {
    const root = parentElement.querySelector(".pn-screen");
    if (!opened.has(root)) opened.set(root, open(root, panels, setStateValue));
    const { questions, stage, close } = opened.get(root);
    questions.pageArrived(data);
    stage.drawAfresh();
    return close;
  };
}

function open(root, panels, tell) {
  const closing = new AbortController();
  const { signal } = closing;
  const changed = () => {
    root.dataset.lacking = questions.nLacking; // for tests and benchmarks to wait on
    stage.drawSoon();
  };
  const tellPage = (chosen) => tell("chosen", { ...chosen, sidebar: positionsInSidebar(Object.keys(chosen.values)) });
  const questions = new Questions(changed, tellPage);
  const stage = new Stage(root, panels, questions);
  watchSidebar(questions, () => tell("is_blind", true), signal);
  addEventListener("privnet-answer", ({ detail }) => questions.answered(detail), { signal });
  document.addEventListener("visibilitychange", () => questions.advance(), { signal });

  // The sidebar is folded and unfolded without a run of the page.
  function fitSidebar() {
    const isFolded = Boolean(document.querySelector("[data-testid=stExpandSidebarButton]"));
    document.body.classList.toggle("pn-sidebar-folded", isFolded);
  }
  const isOutside = ({ target }) => !target.closest(".pn-screen");
  const arrivals = new MutationObserver((changes) => changes.some(isOutside) && fitSidebar());
  arrivals.observe(document.body, { childList: true, subtree: true });
  fitSidebar();

  const close = () => (closing.abort(), arrivals.disconnect(), stage.close(), questions.close());
  return { questions, stage, close };
}
