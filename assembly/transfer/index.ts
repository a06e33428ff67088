export { makeBlock, setHistoryCount } from "./blocks";
export { mostListedDonors } from "./donors";
export { startWeigher, weigherLength } from "./layer-weights";
export { joinFlags, longestOrder, nameCoveringParts, planRecords, planTallies } from "./plan-records";
export { mergeTallies, tallyRecords } from "./tallies";
