import { copyOf } from "../../kernels/memory.ts";
import { kernels } from "../../kernels/scratch.ts";
import { type Affine, determinant, movePoints, turnOf } from "../../model/affine.ts";
import { turnsOfStresses } from "../../model/local-stress.ts";
import { familyOf, type Mesh } from "../../model/mesh.ts";
import type { Model, PartProperties } from "../../model/model.ts";
import { flipRecords, swapPointHalves, turnByElement, turnRecords } from "../../model/move-model.ts";

/** A copy, since a batch may have lent them. */
function turnedAxes(mesh: Mesh, turn: readonly number[]): Float64Array | undefined {
  const axes = mesh.axes && copyOf(mesh.axes);
  if (axes) kernels().turnAxes(axes, Float64Array.from(turn), familyOf(mesh) === "solids");
  return axes;
}

/** What a mirror does beside moving the nodes. A cloud's points have no sides. */
function turnOver({ mesh, stress, strain }: Model): void {
  const family = familyOf(mesh);
  if (family === "points") return;
  if (family === "solids") kernels().turnOutSolids(mesh);
  else kernels().turnOverCells(mesh);
  for (const state of [stress, strain]) (family === "solids" ? swapPointHalves : flipRecords)(state);
}

/**
 * Turns, mirrors, translates and evenly scales a model, and multiplies its stresses by a factor.
 * Its arrays change in place; the model returned replaces it.
 */
export function moveModel(model: Model, move: Affine, stressFactor = 1): Model {
  const { mesh, stress, strain } = model;
  const volume = determinant(move.linear);
  const mirrored = volume < 0;
  // Rounded, so that a rotation does not touch the thicknesses.
  const scale = Number(Math.cbrt(Math.abs(volume)).toPrecision(14));
  movePoints(move, mesh.xyz);
  const turn = turnOf(move);
  if (turn && model.localStressParts) turnByElement(stress, turnsOfStresses(model, Float64Array.from(turn)));
  turnRecords(stress, 0, model.localStressParts ? undefined : turn, stressFactor);
  turnRecords(strain, 0, turnOf(move), 1);
  const axes = turn ? turnedAxes(mesh, turn) : mesh.axes;
  if (scale === 1 && !mirrored) return axes === mesh.axes ? model : { ...model, mesh: { ...mesh, axes } };
  kernels().scaleCells(mesh, scale);
  if (mirrored) turnOver(model);
  const offsets = mesh.offsets && copyOf(mesh.offsets);
  if (offsets) kernels().scaleValues(offsets, mirrored ? -scale : scale);
  const rest = mesh.rest && { ...mesh.rest, scale: mesh.rest.scale * scale, mirrored: mesh.rest.mirrored !== mirrored };
  const moved = (part: PartProperties): PartProperties => ({
    ...part,
    thickness: part.thickness?.map((value) => value * scale),
  });
  const parts = new Map(Array.from(model.parts, ([id, part]) => [id, moved(part)]));
  return { ...model, mesh: { ...mesh, rest, axes, offsets }, parts };
}
