// Following the sidebar's sliders while they move. They are Streamlit's own, which tell the server
// nothing until they are let go, so we watch their thumbs.

import { KEYS_REST_MS } from "privnet/sliders.js";

const COMMIT_MS = 400; // by then Streamlit has noted the value of a slider that was let go

// A widget's key is its control's name, to which a replacement adds "--" and a token (widgets.py).
const boxOf = (name) => `:is(.st-key-${CSS.escape(name)}, [class*="st-key-${CSS.escape(name)}--"])`;
const inputOf = (name) => document.querySelector(`${boxOf(name)} input[type=range]`);

/** Where the sidebar's sliders of these names stand, by their widgets' keys. */
export function positionsInSidebar(names) {
  const keyOf = (name) => inputOf(name).closest(boxOf(name)).className.match(/st-key-(\S+)/)[1];
  return Object.fromEntries(names.filter(inputOf).map((name) => [keyOf(name), Number(inputOf(name).value)]));
}

/** `giveUp()` is called if the sliders cannot be found, and must then be left to Streamlit. */
export function watchSidebar(questions, giveUp, signal) {
  let held = null;
  let resting, checking;
  const report = () => held && questions.move(held.name, Number(held.input.value));
  const thumb = new MutationObserver(report);
  const names = () => (questions.page.is_followed ? Object.keys(questions.sliders) : []);
  const nameAt = (target) => names().find((name) => target.closest?.(boxOf(name))) ?? null;
  const isOnScreen = (target) => target.closest?.(".pn-screen");

  function take({ target }) {
    const name = nameAt(target);
    const input = name && inputOf(name);
    if (!input) return isOnScreen(target) || questions.hush();
    clearTimeout(resting);
    held = { name, input };
    thumb.disconnect();
    thumb.observe(input, { attributes: true });
  }

  function letGo(after) {
    if (!held) return;
    clearTimeout(resting);
    resting = setTimeout(() => {
      report();
      thumb.disconnect();
      held = null;
      questions.release();
    }, after);
  }

  /** Something outside was used, and was no slider that we know. Do we know any? */
  function checkSight({ target }) {
    if (held || isOnScreen(target)) return;
    questions.hush();
    clearTimeout(checking);
    checking = setTimeout(() => names().length && !names().some(inputOf) && giveUp(), COMMIT_MS);
  }

  const on = (type, listener) => addEventListener(type, listener, { capture: true, signal });
  on("pointerdown", (event) => (letGo(0), take(event)));
  on("keydown", (event) => event.key !== "Tab" && take(event));
  on("pointerup", (event) => (checkSight(event), letGo(0)));
  on("pointercancel", () => letGo(0));
  on("keyup", (event) => (checkSight(event), letGo(KEYS_REST_MS)));
  on("blur", ({ target }) => target === window && letGo(0));
  // A screen reader sets the value.
  on("input", (event) => (take(event), checkSight(event), letGo(KEYS_REST_MS)));
  on("popstate", () => questions.hush());
  for (const type of ["pointerover", "focusin"]) {
    on(type, ({ target }) => {
      if (!target.closest?.(".pn-slider")) questions.aim(nameAt(target) ?? nameAt(document.activeElement));
    });
  }
  signal.addEventListener("abort", () => (thumb.disconnect(), [resting, checking].forEach(clearTimeout)));
}
