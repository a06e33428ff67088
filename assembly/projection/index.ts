export { findOnFaces } from "./face-search";
export { buildFaceTree, faceTreeBytes } from "./face-tree";
export { setFaces } from "./faces";
export { linkFaces } from "./links";
export { setMarks } from "./neighbourhood";
export { findStencils } from "./stencils";
