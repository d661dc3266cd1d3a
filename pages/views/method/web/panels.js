import { elbow } from "privnet/elbow.js";
import { headline } from "./headline.js";
import { pictures } from "./pictures.js";
import { switches } from "./switches.js";

export const PANELS = [headline, switches, pictures, elbow];
