export { enclosePoints, movePoints } from "./points";
export { measureLongestEdge, measureShapes, placeCentres } from "./shapes";
export { averageThickness, measureCornerThickness } from "./thickness";
