// Streamlit adds a history entry for every address, also for one that only completes the last.
// Back would then seem to do nothing, so one action of the user's gets one entry.

export default function () {
  if (window.privnetHistory) return;
  window.privnetHistory = true;
  let hasActed = false;
  for (const type of ["pointerup", "click", "keydown", "input", "change", "drop"]) {
    addEventListener(type, () => (hasActed = true), true);
  }
  const push = history.pushState.bind(history);
  history.pushState = (state, title, url) => {
    const isSamePage = new URL(url, location).pathname === location.pathname;
    const isNewChoice = hasActed && location.search;
    if (isSamePage && !isNewChoice) return history.replaceState(state, title, url);
    hasActed = false;
    push(state, title, url);
  };
}
