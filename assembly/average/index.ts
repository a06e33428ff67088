export { coverDonors, coverEnclosed, coverOpen } from "./covered";
export { facePlaneBytes, forgetFacePlanes } from "./face-planes";
export { measureWidestGap } from "./hosts";
export { listDonors } from "./lists";
export { countSampledPoints, mostSharesOfShell, sampleShells } from "./shell-samples";
export {
  chooseSheets,
  countProjectedThickness,
  sumMaskedByPart,
  sumShellMasses,
  takeMeanThickness,
} from "./shell-sheets";
