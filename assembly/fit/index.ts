export { coverCloud, dropStrays, unshareCloud } from "./cloud-patches";
export { averageNormals } from "./edge-rises";
export { matchBase } from "./four-point";
export { addMatches, addPointMatches, startMatches, stepPose } from "./icp";
export { countPatches, cutIntoPatches, totalArea } from "./mesh-patches";
export { dropSeams, listRimEdges, markRimNodes, measureEdges } from "./outline";
export { addMomentsWithout, addOutlineSums, lengthOnlyIn, listFacings, matchOutlines } from "./outline-matches";
export { findHoles, sampleOutline } from "./outline-samples";
export { keepCrossed, placeSamples, voteAlong, voteInPlane } from "./outline-votes";
export { orderSites } from "./pair-search";
export { pickShells } from "./pick-shells";
export {
  addMoments,
  drawPatches,
  listCentres,
  narrowGaps,
  nextRandom,
  pickValues,
  sampledSpread,
  totalWeight,
} from "./sampling";
export { addSharedMoments, addWeighedMatches, sumPulls } from "./weighed-matches";
