export { measureDisplacements, measureDistortion } from "./distortion";
export { bendPoints, inheritPoses } from "./graph";
export { thinSites } from "./grid";
export { joinKnots } from "./joints";
export { matchPairs, matchRims, matchSurface } from "./matches";
export { carryProbes, tieProbes } from "./probes";
export { listNodeSites, listRimSites, markAreas } from "./sheet";
export { addProbes, descend, multiplyJoints, multiplyProbes, startDescent, startStep, takeStep } from "./step";
