// The picked person's own slider, and what it does to them and to everyone else.

import { write } from "privnet/drawing.js";
import { KEYS_REST_MS } from "privnet/sliders.js";

export function person(stage) {
  const panel = stage.part("person");
  const [slider, reset, close] = ["own-slider", "own-reset", "own-close"].map((name) => stage.part(name));
  let telling; // the timer of a pick that the page has not heard of yet
  let followed = null; // who the page last said was picked
  let isFollowing = false;

  stage.root.addEventListener("pick", () => {
    if (isFollowing || !stage.canChoose("person")) return;
    clearTimeout(telling);
    telling = setTimeout(() => {
      telling = null;
      stage.choose({ person: stage.frame.people.names[stage.picked] ?? null });
    }, KEYS_REST_MS);
  });
  close.addEventListener("click", () => (stage.pick(null), stage.choose({ person: null })));
  reset.addEventListener("click", () => stage.choose({ [stage.options.own_slider]: null }));

  /** A link, a reload or Back can pick someone too, and the pictures must then mark them. */
  function follow(drawn) {
    if (drawn === followed) return;
    followed = drawn;
    if (telling) return;
    isFollowing = true;
    stage.pick(drawn);
    isFollowing = false;
  }

  return ({ person }) => {
    follow(person?.drawn ?? null);
    panel.hidden = !person;
    panel.parentElement.classList.toggle("pn-has-person", Boolean(person));
    if (!person) return;
    write(panel, "h2", `Person ${person.name}`);
    stage.drawSlider(slider, stage.options.own_slider);
    for (const fact of ["budget", "placed", "others"]) write(panel, `[data-fact=${fact}]`, person[fact]);
    reset.hidden = !person.is_own;
  };
}
