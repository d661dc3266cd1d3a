import { elbow } from "privnet/elbow.js";

export const PANELS = [elbow];
