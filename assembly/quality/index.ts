export { countCoverage } from "./coverage";
export { countDrawnParts } from "./drawn-parts";
export { tallyCornerField, tallyNodeField, tallyPointField } from "./field-tallies";
export { countFacings, flagMixedSheets, groupBySheets } from "./opposed";
export { measurePartPairs } from "./part-pairs";
export { findPercentiles } from "./percentiles";
export { findSheets } from "./sheets";
