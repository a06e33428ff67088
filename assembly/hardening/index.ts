export { addRampMeans, integrateCurve } from "./arrhenius";
export {
  addAtNodes,
  checkTemperatures,
  chooseMarkedColumns,
  claimColumns,
  convertToCelsius,
  countMarkedColumns,
  findExtremePeak,
  peakOfCurve,
  pickColumns,
  raisePeaks,
  scaleTimes,
} from "./curves";
export { findDegrees, findReducedTimes } from "./jmak";
export { addReducedTimes, assignElements, averageDegrees, findPointDegrees, keepCommonFlags, listCornerDegrees, takeDegrees } from "./degrees";
