import { kernels } from "../../kernels/scratch.ts";
import { type Affine, determinant, movePoints, turnOf } from "../../model/affine.ts";
import { turnsOfStresses } from "../../model/local-stress.ts";
import type { Model, PartProperties } from "../../model/model.ts";
import { flipRecords, turnByElement, turnRecords } from "../../model/move-model.ts";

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
  if (scale === 1 && !mirrored) return model;
  kernels().scaleCells(mesh, scale);
  if (mirrored) {
    kernels().turnOverCells(mesh);
    for (const state of [stress, strain]) flipRecords(state);
  }
  const rest = mesh.rest && { ...mesh.rest, scale: mesh.rest.scale * scale, mirrored: mesh.rest.mirrored !== mirrored };
  const moved = (part: PartProperties): PartProperties => ({
    ...part,
    thickness: part.thickness?.map((value) => value * scale),
  });
  const parts = new Map(Array.from(model.parts, ([id, part]) => [id, moved(part)]));
  return { ...model, mesh: { ...mesh, rest }, parts };
}
