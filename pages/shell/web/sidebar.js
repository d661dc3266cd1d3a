// The sidebar beside a live screen. Its sliders are Streamlit's own, which tell the server nothing
// until they are let go, so we watch their thumbs.

import { KEYS_REST_MS } from "privnet/sliders.js";

// A widget's key is its control's name, to which a replacement adds "--" and a token (widgets.py).
const boxOf = (name) => `:is(.st-key-${CSS.escape(name)}, [class*="st-key-${CSS.escape(name)}--"])`;
const inputOf = (name) => document.querySelector(`${boxOf(name)} input[type=range]`);

/** Where the sidebar's sliders of these names stand, by their widgets' keys. */
export function positionsInSidebar(names) {
  const keyOf = (name) => inputOf(name).closest(boxOf(name)).className.match(/st-key-(\S+)/)[1];
  return Object.fromEntries(names.filter(inputOf).map((name) => [keyOf(name), Number(inputOf(name).value)]));
}

/** A panel that keeps the sidebar's histogram and budget, and the thumb during Play, up to date. */
export function showInSidebar(stage) {
  stage.root.addEventListener("played", ({ detail: [name, value] }) => {
    const input = inputOf(name);
    if (!input) return;
    // React notices a new value only if it is set through the prototype.
    Reflect.set(HTMLInputElement.prototype, "value", value, input);
    input.dispatchEvent(Object.assign(new Event("input", { bubbles: true }), { isPlayed: true }));
  });
  return ({ preferences, budget_note }) => {
    dispatchEvent(new CustomEvent("privnet:preferences", { detail: preferences }));
    for (const note of document.querySelectorAll(".pn-sidebar-budget")) note.textContent = budget_note;
  };
}

/** `giveUp()` is called if the sliders cannot be found, and must then be left to Streamlit. */
export function watchSidebar(frames, giveUp, signal) {
  let held = null; // the slider that the user is moving
  let resting;
  const report = () => held && frames.move(held.name, Number(held.input.value));
  const thumb = new MutationObserver(report);
  const names = () => (frames.page.is_followed ? Object.keys(frames.sliders) : []);
  const nameAt = (target) => names().find((name) => target.closest?.(boxOf(name))) ?? null;

  function take({ target }) {
    const name = nameAt(target);
    if (!name) return;
    clearTimeout(resting);
    held = { name, input: inputOf(name) };
    thumb.disconnect();
    thumb.observe(held.input, { attributes: true });
  }

  function letGo(after, { target } = {}) {
    // By the time that this is checked, Streamlit has noted the value of a slider that was let go.
    const checkSight = () => names().length && !names().some(inputOf) && giveUp();
    if (!held && target?.closest?.(".stSidebar")) setTimeout(checkSight, KEYS_REST_MS + 100);
    if (!held) return;
    clearTimeout(resting);
    resting = setTimeout(() => {
      report();
      thumb.disconnect();
      held = null;
      frames.release();
    }, after);
  }

  const on = (type, listener) => addEventListener(type, listener, { capture: true, signal });
  on("pointerdown", (event) => (letGo(0), take(event)));
  on("keydown", (event) => event.key !== "Tab" && take(event));
  on("pointerup", (event) => letGo(0, event));
  on("pointercancel", () => letGo(0));
  on("keyup", (event) => letGo(KEYS_REST_MS, event));
  on("blur", ({ target }) => target === window && letGo(0));
  // A screen reader sets the value.
  on("input", (event) => event.isPlayed || (take(event), letGo(KEYS_REST_MS, event)));
  for (const type of ["pointerover", "focusin"]) {
    on(type, ({ target }) => {
      if (!target.closest?.(".pn-slider")) frames.aim(nameAt(target) ?? nameAt(document.activeElement));
    });
  }
  signal.addEventListener("abort", () => (thumb.disconnect(), clearTimeout(resting)));
}
