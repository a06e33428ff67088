export { coverDonors, coverEnclosed, coverHeldCentres, coverOpen, placeOpenCentres } from "./covered";
export { facePlaneBytes, forgetFacePlanes } from "./face-planes";
export { measureWidestGap } from "./hosts";
export { listDonors } from "./lists";
export { countSampledPoints, mostSharesOfShell, sampleShells } from "./shell-samples";
export {
  chooseSheets,
  countProjectedThickness,
  sumMaskedByPart,
  sumMasses,
  takeMeanThickness,
} from "./shell-sheets";
export { forgetSolidPlanes, solidPlaneBytes } from "./solid-planes";
export { chooseSolidParts, countOctants, sampleSolids } from "./solid-samples";
