export { blendStacks } from "./blend";
export { tallyRecords } from "./record-tally";
