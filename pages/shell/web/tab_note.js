// Keeps the tab's note in sessionStorage, which belongs to one tab and lasts through a reload.

export function run({ data, setStateValue }) {
  try {
    const kept = JSON.parse(sessionStorage.getItem("privnet"));
    if (!data.has_read && (data.is_waiting || (kept && kept.visit !== data.visit))) {
      return setStateValue("found", { to: data.visit, note: kept?.note });
    }
    if (data.note) sessionStorage.setItem("privnet", JSON.stringify(data));
    else sessionStorage.removeItem("privnet");
  } catch {
    // The browser forbids storage, so a reload starts afresh.
    if (data.is_waiting) setStateValue("found", { to: data.visit });
  }
  // After a reconnection Streamlit shows the old page without running it, though the session may be new.
  window.privnetWatch ??= new MutationObserver(([{ target }]) => {
    if (target.getAttribute(data.connection) === "CONNECTED") window.privnetRerun();
  });
  window.privnetRerun = () => setStateValue("back", Date.now());
  window.privnetWatch.observe(document.body, { attributeFilter: [data.connection], subtree: true });
}
