export { groupByValue, sortByGroup } from "../model/groups";
export { listCornerFeet, placeCornerQueries } from "./corner-feet";
export { areSameBytes, countGivenPoints, countThickness, groupByRowMeaning, keepSoundGivers } from "./givers";
export { addMidSurfaceNodes } from "./mid-surface";
export { weighNodeDonors } from "./node-donors";
export { adoptReversed, listOpposed, redirectPoints, sumGains, sumOpposition } from "./normal-guard";
export { flagFixedThickness, flagOddForms, listFlagged } from "./odd-elements";
export { adoptFeet, adoptNearest, findReached, pairWithItself } from "./partners";
export { gatherNodes, placeSourcePoints, placeTargetPoints, sumUpCounts } from "./points";
export { groupByPointRule, spreadPoints } from "./target-points";
export {
  chainCornersAtNodes,
  keepOwnThickness,
  listNodesWithThickness,
  takeThicknessAtFeet,
  takeThicknessAtNodes,
} from "./thickness";
