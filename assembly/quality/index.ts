export { countCoverage } from "./coverage";
export { tallyCornerField, tallyNodeField, tallyPointField } from "./field-tallies";
export { countDrawnParts, measurePartPairs } from "./part-pairs";
export { selectRank } from "./select";
