export { countCellsAtNodes, listCellsAtNodes } from "./cells-at-nodes";
export { adoptOuterFeet, filterByHosts, listOutside, placeInHosts, storeFoundPlaces } from "./hosts";
export { listOuterFaces, matchFaces } from "./outer-faces";
export { listOfOtherParts, placeGivingPoints, spreadSingleDonors, weighSolidPoints } from "./point-weights";
