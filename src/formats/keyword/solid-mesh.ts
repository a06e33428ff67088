// What a selection and the writer need of solids beyond their corners.
import type { Structs } from "#kernel-layouts";
import { InputError, type Place } from "../../base/input-error.ts";
import { IdIndex } from "../../kernels/id-index.ts";
import { allocate, copyOf, reserve } from "../../kernels/memory.ts";
import { kernels } from "../../kernels/scratch.ts";
import { lengthOf, minus, plus, times, vectorAt } from "../../model/affine.ts";
import type { Mesh } from "../../model/mesh.ts";
import { SolidOption, solidFormOf } from "./solid-forms.ts";

type MeshCards = Structs["MeshCards"];

/** The ids of the nodes beside the corners: of the marked solids, or of all. Shells have none. */
export function moreNodesOf(cards: MeshCards, isChosen?: Uint8Array): Int32Array {
  if (!(kernels().joinOptions(cards.options) & SolidOption.moreNodes)) return new Int32Array(0);
  const nodes = reserve(Int32Array, cards.optionValues.length);
  return nodes.subarray(0, kernels().listMoreNodes(cards, cards.options.length, isChosen, nodes));
}

export function solidTraits(
  cards: MeshCards,
  corners: Int32Array,
  upperNodes: Int32Array,
): Pick<Mesh, "cellKinds" | "axes"> {
  const cellKinds = reserve(Uint8Array, corners.length / 4);
  kernels().findSolidKinds(corners, upperNodes, cellKinds);
  if (!(kernels().joinOptions(cards.options) & SolidOption.ortho)) return { cellKinds };
  const axes = allocate(Float64Array, 6 * cellKinds.length);
  kernels().gatherAxes(cards, cellKinds.length, axes);
  return { cellKinds, axes };
}

/** A tetrahedron's edges by its corners in the mesh, and the edge that each becomes if the first two are swapped. */
const EDGES = [
  [0, 1],
  [1, 2],
  [2, 0],
  [0, 4],
  [1, 4],
  [2, 4],
];
const SWAPPED_EDGE = [0, 2, 1, 4, 3, 5];

/**
 * A mirrored tetrahedron has swapped its first two corners, so its mid-side nodes must follow. Programs differ in which
 * edge each of them belongs to, so their places tell.
 */
export function withMirroredNodes(mesh: Mesh, cards: MeshCards, at: Place): MeshCards {
  const { options, optionStart } = cards;
  if (!(kernels().joinOptions(options) & (SolidOption.moreNodes | SolidOption.dof))) return cards;
  const [optionValues, index] = [copyOf(cards.optionValues), new IdIndex(mesh.nodeIds)];
  options.forEach((own, element) => {
    if (!(own & (SolidOption.moreNodes | SolidOption.dof))) return;
    const corner = (k: number) =>
      vectorAt(mesh.xyz, k < 4 ? mesh.corners[4 * element + k] : mesh.upperNodes[4 * element]);
    const middles = EDGES.map(([from, to]) => times(plus(corner(from), corner(to)), 0.5));
    const isPlain = !(own & SolidOption.dof) && !solidFormOf(own).nodes;
    const nodes = isPlain ? [...optionValues.subarray(optionStart[element + 1] - 6, optionStart[element + 1])] : [];
    const edges = nodes.map((id) => {
      const gaps = middles.map((middle) => lengthOf(minus(middle, vectorAt(mesh.xyz, index.find(id)))));
      return gaps.indexOf(Math.min(...gaps));
    });
    if (new Set(edges).size < 6) {
      const problem = `solid ${mesh.elementIds[element]} has nodes beside its corners that cannot be renumbered for a mirror`;
      throw new InputError(at, problem, "Mirror the mesh in a preprocessor, and name it as TargetFile");
    }
    optionValues.set(
      edges.map((edge) => nodes[edges.indexOf(SWAPPED_EDGE[edge])]),
      optionStart[element + 1] - 6,
    );
  });
  return { ...cards, optionValues };
}
