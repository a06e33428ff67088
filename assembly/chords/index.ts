export { countChords, countHeldPoints, countShellRows, dropIdleDonors, placeShellRows } from "./shell-rows";
export {
  coverShellsBySolids,
  findSolidLayers,
  greatestKnown,
  markMidSideNodes,
  measureToSheet,
  nameNearestPoints,
  placeFeet,
} from "./shell-solid";
export {
  adoptChords,
  describeShellNodes,
  findShellChords,
  listMissedLines,
  listOwnersOfPoints,
  retryShellChords,
  takeChordThickness,
} from "./solid-shell";
