// Picking a person, their own slider, and what it does to them and to everyone else.

import { refill, write } from "privnet/drawing.js";
import { KEYS_REST_MS } from "privnet/sliders.js";

export function picked(stage) {
  const { frames } = stage;
  const [panel, box] = [stage.part("own"), stage.part("who")];
  const ownSlider = () => `own:${frames.page.options.person}`;
  let telling = null; // the timer of a pick that the page has not heard of yet

  stage.root.addEventListener("pick", () => {
    if (!frames.canChoose("person")) return;
    clearTimeout(telling);
    telling = setTimeout(() => {
      telling = null;
      frames.choose({ person: stage.frame.people.names[stage.picked] ?? null });
    }, KEYS_REST_MS);
  });
  box.addEventListener("change", () => {
    frames.choose({ person: box.value.trim() || null });
    box.value = "";
  });
  stage.part("own-close").addEventListener("click", () => frames.choose({ person: null }));
  stage.part("own-reset").addEventListener("click", () => frames.choose({ [ownSlider()]: null }));

  return ({ picked, links, people }) => {
    const [name] = links.names;
    box.placeholder = name;
    box.disabled = !frames.canChoose("person");
    refill(box.list, people.names, () => people.names.map((one) => new Option(one)));
    panel.hidden = !picked;
    // A link, a reload or Back can pick someone too, and the pictures must then mark them.
    const position = picked ? people.names.indexOf(name) : -1;
    if (!telling && frames.options.person === frames.page?.options.person && frames.page) {
      stage.picked = position < 0 ? null : position;
    }
    if (!picked) return;
    write(panel, "h2", `Person ${name}`);
    write(panel, "p", `${picked.budget} ${picked.placed} ${picked.others}`);
    stage.sliderBoxes.set(stage.part("own-slider"), [ownSlider(), links.preference]);
    stage.part("own-reset").hidden = frames.values[ownSlider()] === null;
  };
}
