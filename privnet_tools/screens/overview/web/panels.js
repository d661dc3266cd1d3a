import { elbow } from "privnet/elbow.js";
import { curve } from "./curve.js";
import { headline } from "./headline.js";
import { layers } from "./layers.js";
import { people } from "./people.js";
import { person } from "./person.js";
import { pinned } from "./pinned.js";

export const PANELS = [person, pinned, layers, headline, people, elbow, curve];
