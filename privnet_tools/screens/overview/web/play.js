// Play: the slider sweeps from open to private and back, and then returns to where it stood.

import { N_MARKS, N_STOPS, stopsOf } from "privnet/sliders.js";

const STEP_MS = 130;
const CALM_STEP_MS = 900; // Under reduced motion there are few steps, and nobody glides.

export function play(stage) {
  const [button, { frames, signal }] = [stage.part("play"), stage];
  let timer = null;

  function start() {
    // The slider last moved or, if that is not one of privacy, the first that is.
    const isOfPrivacy = (name) => frames.sliders[name].ends.length;
    const name = [frames.along, ...Object.keys(frames.sliders)].find(isOfPrivacy) ?? frames.along;
    const [slider, isCalm] = [frames.sliders[name], !stage.isMotionWelcome];
    const stops = stopsOf(slider, isCalm ? N_MARKS : N_STOPS);
    const opening = slider.ends[0] === "open" ? stops.toReversed() : stops;
    const route = [...opening.toReversed(), ...opening.slice(1), frames.values[name]];
    const pace = isCalm ? CALM_STEP_MS : (STEP_MS * N_STOPS) / Math.max(stops.length, N_MARKS);
    const step = () => {
      if (!route.length) return stop();
      // Each position is shown, however long its frame takes.
      if (!frames.isBehind && !stage.isNewFrameDue) {
        frames.move(name, route[0]);
        stage.root.dispatchEvent(new CustomEvent("played", { detail: [name, route.shift()] }));
      }
      timer = setTimeout(step, pace);
    };
    button.textContent = "Stop";
    button.classList.add("pn-playing");
    step();
  }

  function stop() {
    if (timer === null) return;
    clearTimeout(timer);
    timer = null;
    button.textContent = "Play";
    button.classList.remove("pn-playing");
    frames.release();
  }

  button.addEventListener("click", () => (timer === null ? start() : stop()));
  const touched = ({ target, key }) => (target !== button || key === "Escape") && stop();
  for (const type of ["pointerdown", "keydown"]) addEventListener(type, touched, { capture: true, signal });
  signal.addEventListener("abort", () => clearTimeout(timer));
  return () => (button.hidden = frames.page?.is_followed === false);
}
