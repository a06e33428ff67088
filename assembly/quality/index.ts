export { countCoverage } from "./coverage";
export { countDrawnParts } from "./drawn-parts";
export { tallyCornerField, tallyNodeField, tallyPointField } from "./field-tallies";
export { measurePartPairs } from "./part-pairs";
export { findPercentiles } from "./percentiles";
