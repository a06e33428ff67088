// A caller's deck as a mesh that can be printed, checked on the way.
import { ArgumentError } from "../base/arguments.ts";
import { LIMITS } from "../base/limits.ts";
import { IdIndex } from "../kernels/id-index.ts";
import { kernels } from "../kernels/scratch.ts";
import { familyOf, isThickShell, type Mesh, meshOfShells, type PlainShells } from "../model/mesh.ts";
import type { CornerThickness } from "../model/thickness.ts";
import { checkedIntegers, checkedReals } from "./arrays.ts";
import type { Deck } from "./deck.ts";
import { checkedRest, type Rest } from "./deck-rest.ts";
import { cornerThicknesses } from "./from-model.ts";

const checkedIds = (name: string, ids: Int32Array): Int32Array =>
  checkedIntegers(name, ids, ids?.length, [1, LIMITS.id]);

function refuseRepeats(name: string, ids: Int32Array): void {
  new IdIndex(ids, (at, first) => {
    throw new ArgumentError(`${name}[${at}]`, `is ${ids[at]}, as ${name}[${first}] is`);
  });
}

function plainMesh(cells: PlainShells, upperNodes: Int32Array | undefined): Mesh {
  const mesh = meshOfShells(cells);
  if (upperNodes) kernels().findSolidKinds(cells.corners, upperNodes, mesh.cellKinds);
  return upperNodes ? { ...mesh, upperNodes } : mesh;
}

export function checkedMesh(deck: Deck): { mesh: Mesh; rest: Rest | undefined } {
  const nodeIds = checkedIds("deck.nodeIds", deck.nodeIds);
  const elementIds = checkedIds("deck.elementIds", deck.elementIds);
  const [nodes, elements] = [nodeIds.length, elementIds.length];
  const corners = checkedIntegers("deck.corners", deck.corners, 4 * elements, [0, nodes - 1]);
  const upper =
    deck.upperCorners && checkedIntegers("deck.upperCorners", deck.upperCorners, 4 * elements, [0, nodes - 1]);
  const rest = checkedRest(deck.rest, corners, upper, nodes);
  const cards = rest?.mesh ?? plainMesh({ nodeIds, xyz: deck.xyz, elementIds, partIds: deck.partIds, corners }, upper);
  const lowestPart = cards.labels.length > 0 ? -cards.labels.length : 1;
  const partIds = checkedIntegers("deck.partIds", deck.partIds, elements, [lowestPart, LIMITS.id]);
  const mesh = { ...cards, nodeIds, xyz: checkedReals("deck.xyz", deck.xyz, 3 * nodes), elementIds, partIds, corners };
  refuseRepeats("deck.nodeIds", nodeIds);
  // Shells and thick shells are numbered apart.
  for (const thick of [false, true])
    refuseRepeats(
      "deck.elementIds",
      elementIds.map((id, element) => (isThickShell(mesh, element) === thick ? id : 0)),
    );
  const changed = deck.thickShell?.findIndex((flag, element) => Boolean(flag) !== isThickShell(mesh, element)) ?? -1;
  if (changed >= 0)
    throw new ArgumentError(`deck.thickShell[${changed}]`, "is not as deck.rest has it, which holds the upper nodes");
  return { mesh, rest };
}

/** The thicknesses that differ from those on the elements' own cards. */
export function changedThickness(deck: Deck, mesh: Mesh): CornerThickness | undefined {
  if (deck.thickness === undefined) return undefined;
  const values = checkedReals("deck.thickness", deck.thickness, mesh.corners.length).slice();
  const own = cornerThicknesses(mesh);
  for (let at = 0; at < values.length; at += 4) {
    const four = values.subarray(at, at + 4);
    if (four.every((value, k) => value === own[at + k])) four.fill(Number.NaN);
    else if (isThickShell(mesh, at / 4) || familyOf(mesh) === "solids" || four.some((value) => value < 0))
      throw new ArgumentError("deck.thickness", `of element ${mesh.elementIds[at / 4]} is negative or no thin shell's`);
  }
  return { values, unchanged: new Uint8Array(values.length).fill(1) };
}
