export { makeBlock, setHistoryCount } from "./blocks";
export { startWeigher, weigherLength } from "./layer-weights";
export { mostListedDonors } from "./order-donors";
export { joinFlags, longestOrder, nameCoveringParts, planRecords, planTallies } from "./plan-records";
export { mergeTallies, tallyRecords } from "./tallies";
