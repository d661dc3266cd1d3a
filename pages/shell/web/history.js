// Streamlit adds a history entry for every address, also for one that only completes the last.
// Back would then seem to do nothing, so one action of the user's gets one entry.

export function foldHistory(firstQuery) {
  if (firstQuery) complete(firstQuery);
  let hasActed = false;
  for (const type of ["pointerup", "click", "keydown", "input", "change", "drop"]) {
    addEventListener(type, () => (hasActed = true), true);
  }
  // A page change is two addresses, the new path's and the new query's, which come in either order.
  const push = history.pushState.bind(history);
  history.pushState = (state, title, url) => {
    const isSamePage = new URL(url, location).pathname === location.pathname;
    if (!hasActed || (isSamePage && !location.search)) return history.replaceState(state, title, url);
    hasActed = false;
    push(state, title, url);
  };
}

/** Writes a visit's first address, unless Streamlit has written a later one. */
function complete(query) {
  const [opening] = performance.getEntriesByType("navigation");
  if (opening && new URL(opening.name).search !== location.search) return;
  // Streamlit hides its own parameters from the server.
  const own = location.search.slice(1).split("&").filter((part) => /^embed(_options)?=/i.test(part));
  history.replaceState(history.state, "", `?${[...own, query].join("&")}${location.hash}`);
}
