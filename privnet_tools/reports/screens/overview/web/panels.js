import { elbow } from "privnet/elbow.js";
import { curve } from "./curve.js";
import { headline } from "./headline.js";
import { layers } from "./layers.js";
import { people } from "./people.js";

export const PANELS = [layers, headline, people, elbow, curve];
