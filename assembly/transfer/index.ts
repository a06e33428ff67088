export { limitHistories, makeBlock } from "./blocks";
export { weigherLength } from "./layer-weights";
export { joinFlags, longestOrder, planRecords, planTallies } from "./plan-records";
export { mergeTallies, tallyRecords } from "./tallies";
