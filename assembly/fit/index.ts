export { coverCloud, dropStrays, unshareCloud } from "./cloud-patches";
export { averageNormals } from "./edge-rises";
export { matchBase } from "./four-point";
export { addMatches, addPointMatches, startMatches, stepPose } from "./icp";
export { countPatches, cutIntoPatches, totalArea } from "./mesh-patches";
export { dropSeams, listRimEdges, markRimNodes, measureEdges } from "./outline";
export { orderSites } from "./pair-search";
export { addMoments, drawPatches, listCentres, narrowGaps, nextRandom, sampledSpread, totalWeight } from "./sampling";
