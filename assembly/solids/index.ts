export { countCellsAtNodes, listCellsAtNodes } from "./cells-at-nodes";
export { adoptOuterFeet, filterByHosts, listByHost, placeInHosts, storeFoundPlaces } from "./hosts";
export { keepNearestHosts, listHostNodes, listNodesByPart, nameCornerNodes } from "./node-weights";
export { listOuterFaces, matchFaces } from "./outer-faces";
export { countPlacings, fillMissingHosts, flagOddSolids, flagUnplacedPoints, packDonors, splitPlaces } from "./pairs";
export { listOfOtherParts, placeGivingPoints, spreadSingleDonors, weighSolidPoints } from "./point-weights";
