import { elbow } from "privnet/elbow.js";
import { layerStepper } from "privnet/layer_stepper.js";
import { topSliders } from "privnet/sliders.js";
import { headline } from "./headline.js";
import { paper } from "./paper.js";
import { pictures } from "./pictures.js";
import { switches } from "./switches.js";

export const PANELS = [topSliders, layerStepper, headline, switches, pictures, paper, elbow];
