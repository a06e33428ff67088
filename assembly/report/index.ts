export { averageDegrees, rangeOfDegrees } from "./degrees";
export { comparePartners, findNearestPartners, markReach } from "./pair-fields";
