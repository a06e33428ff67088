export { makeBlock, setHistoryCount } from "./blocks";
export { startWeigher, weigherLength } from "./layer-weights";
export { mostListedDonors } from "./order-donors";
export { joinFlags, longestOrder, planRecords, planTallies } from "./plan-records";
export { mergeTallies, tallyRecords } from "./tallies";
