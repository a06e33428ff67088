export { findOnFaces } from "./face-search";
export { buildFaceForest, buildFaceTree, faceTreeBytes } from "./face-tree";
export { chainFaceCorners, linkFaces } from "./links";
export { findStencils } from "./stencils";
