export { enclosePoints, movePoints } from "./points";
export { measureShapes } from "./shapes";
