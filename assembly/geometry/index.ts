export { enclosePoints, movePoints } from "./points";
export { measureLongestEdge, measureShapes } from "./shapes";
export { averageThickness, measureCornerThickness } from "./thickness";
