import { elbow } from "privnet/elbow.js";
import { layerStepper } from "privnet/layer_stepper.js";
import { topSliders } from "privnet/sliders.js";
import { curve } from "./curve.js";
import { headline } from "./headline.js";
import { layers } from "./layers.js";
import { people } from "./people.js";
import { picked } from "./picked.js";
import { pinned } from "./pinned.js";
import { play } from "./play.js";

export const PANELS = [topSliders, play, picked, pinned, layerStepper, layers, headline, people, elbow, curve];
