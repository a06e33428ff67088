export { findNearest } from "./bucket-search";
export { buildTree, treeBytes } from "./bucket-tree";
export { findNearestScattered, orderAlongCurve } from "./scattered-search";
export { areWithin } from "./within";
