export { groupByValue, sortByGroup } from "../model/groups";
export { chooseVoters, findBestParts } from "./best-parts";
export { guardCornerFeet, listCornerFeet, placeCornerQueries } from "./corner-feet";
export {
  areSameBytes,
  areSameGivers,
  countGivenPoints,
  countThickness,
  groupByRowMeaning,
  keepSoundGivers,
} from "./givers";
export { addMidSurfaceNodes } from "./mid-surface";
export { flagMarkedElements, markAroundVoters } from "./near-voters";
export { weighNodeDonors } from "./node-donors";
export { chainCornersAtNodes, listNodesWithThickness } from "./node-thickness";
export { adoptReversed, listOpposed, sumGains, sumOpposition } from "./normal-guard";
export { flagFixedThickness, flagOddForms, listFlagged } from "./odd-elements";
export { followLead, listStrays, spreadLists } from "./part-lists";
export { adoptFeet, adoptNearest, measureToElements, pairWithItself } from "./partners";
export { gatherNodes, placeSourcePoints, placeTargetPoints, sumUpCounts } from "./points";
export { findReached, listOutOfReach, markFound, measureLeastGap, measureReach } from "./radius";
export { redirectPoints } from "./second-search";
export { groupByPointRule, spreadPoints } from "./target-points";
export {
  applyThicknessKeys,
  keepCornersOnSheet,
  keepOwnThickness,
  takeThicknessAtCorners,
  takeThicknessAtFeet,
  takeThicknessAtNodes,
} from "./thickness";
