import { type Affine, determinant, movePoints, turnOf } from "../../model/affine.ts";
import { isThickShell, type Mesh } from "../../model/mesh.ts";
import type { Model, PartProperties } from "../../model/model.ts";
import { flipRecord, turnRecords } from "../../model/move-model.ts";
import { RecordSlot } from "../../model/state.ts";

/** A mirrored thick shell would be inside out; with top and bottom swapped it is sound, and turned over like a shell. */
function turnOverThickShells(mesh: Mesh): void {
  const { corners, upperNodes } = mesh;
  for (let at = 0; at < upperNodes.length; at++) {
    if (isThickShell(mesh, at >> 2)) [corners[at], upperNodes[at]] = [upperNodes[at], corners[at]];
  }
}

/**
 * Turns, mirrors, shifts and evenly scales a model, and multiplies its stresses by a factor.
 * Its arrays change in place; the model returned replaces it.
 */
export function moveModel(model: Model, move: Affine, stressFactor = 1): Model {
  const { mesh, stress, strain } = model;
  const volume = determinant(move.linear);
  const mirrored = volume < 0;
  // Rounded, so that a rotation does not touch the thicknesses.
  const scale = Number(Math.cbrt(Math.abs(volume)).toPrecision(14));
  movePoints(move, mesh.xyz);
  turnRecords(stress, 0, turnOf(move), stressFactor);
  turnRecords(strain, 0, turnOf(move), 1);
  if (mirrored) {
    turnOverThickShells(mesh);
    for (const state of [stress, strain])
      for (let record = 0; record < state.records.length; record += RecordSlot.count) flipRecord(state, record);
  }
  if (scale === 1 && !mirrored) return model;
  for (const lengths of [mesh.thickness, mesh.plyThickness]) lengths.set(lengths.map((value) => value * scale));
  for (let element = 0; mirrored && 2 * element < mesh.plies.length; element++)
    if (!isThickShell(mesh, element))
      mesh.plyThickness.subarray(mesh.plies[2 * element], mesh.plies[2 * element + 1]).reverse();
  const rest = mesh.rest && { ...mesh.rest, scale: mesh.rest.scale * scale, mirrored: mesh.rest.mirrored !== mirrored };
  const moved = (part: PartProperties): PartProperties => ({
    ...part,
    thickness: part.thickness?.map((value) => value * scale),
  });
  return {
    ...model,
    mesh: { ...mesh, rest },
    parts: new Map(Array.from(model.parts, ([id, part]) => [id, moved(part)])),
  };
}
