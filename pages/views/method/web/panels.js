import { elbow } from "privnet/elbow.js";
import { headline } from "./headline.js";
import { paper } from "./paper.js";
import { pictures } from "./pictures.js";
import { switches } from "./switches.js";

export const PANELS = [headline, switches, pictures, paper, elbow];
