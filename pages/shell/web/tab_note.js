// Keeps the tab's note in sessionStorage, which belongs to one tab and lasts through a reload.

export default function ({data, setStateValue, setTriggerValue}) {
  let kept = null;
  try { kept = JSON.parse(sessionStorage.getItem("privnet")); } catch {}
  if (!data.has_heard && (data.is_waiting || (kept && kept.visit !== data.visit))) {
    setStateValue("found", {to: data.visit, note: kept?.note ?? null});
    return;
  }
  try {
    if (data.note) sessionStorage.setItem("privnet", JSON.stringify(data));
    else sessionStorage.removeItem("privnet");
  } catch {}
  window.privnetWatch?.disconnect();
  if (!data.note) return;
  // After a reconnection Streamlit may show the old page, though the server has lost it.
  const app = document.querySelector(`[${data.connection}]`);
  if (!app) return;
  window.privnetWatch = new MutationObserver(() => {
    if (app.getAttribute(data.connection) === "CONNECTED") setTriggerValue("back", true);
  });
  window.privnetWatch.observe(app, { attributeFilter: [data.connection] });
}
