export { encloseSets } from "./circle";
export { combineCases, findCriticalPlanes } from "./critical-plane";
export { addToMatrix } from "./cycle-matrix";
export { setPlanes } from "./plane-grid";
export { setCriterion } from "./plane-score";
export { measureAxes } from "./principal-axes";
export { listPrincipals } from "./principal-rows";
export { countCycles, finishCounting } from "./rainflow";
