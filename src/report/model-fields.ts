import { type FieldMesh, geometryOf, type MeshField, scalarField } from "../model/field-mesh.ts";
import { labelOf } from "../model/mesh.ts";
import type { Model } from "../model/model.ts";
import { type CornerThickness, meanThickness } from "../model/thickness.ts";
import { resultantFields } from "./resultant-fields.ts";
import { fieldsOfState, type StateFields } from "./state-fields.ts";

export interface ModelExtras {
  /** In place of the model's own stresses and strains. */
  readonly states?: readonly StateFields[];
  /** In place of its own thickness, where given. */
  readonly thickness?: CornerThickness;
  readonly fields?: readonly MeshField[];
}

/** A model with its stresses, strains, thickness, resultants and parts as fields, and any further ones. */
export function describeModel(title: string, model: Model, extras: ModelExtras = {}): FieldMesh {
  const { mesh, parts, file } = model;
  const states = extras.states ?? [model.stress, model.strain].map(fieldsOfState);
  const partNames = Object.fromEntries(
    Array.from(parts, ([id, part]) => [id, [labelOf(mesh.labels, id), part.title].filter(Boolean).join(": ")]),
  );
  const thickness = meanThickness(model, extras.thickness);
  const hasThickness = thickness.some((value) => !Number.isNaN(value));
  return {
    title,
    file,
    geometry: geometryOf(mesh),
    partNames,
    layers: Object.fromEntries(states.flatMap(({ layers }) => Object.entries(layers))),
    fields: [
      ...states.flatMap(({ fields }) => fields),
      ...(hasThickness ? [scalarField("thickness", "Thickness", thickness, { note: "The mean of the corners." })] : []),
      ...(extras.fields ?? []),
      ...states.flatMap((state) => resultantFields(model, state, thickness)),
      scalarField("part_id", "Part", new Float64Array(mesh.partIds), { kind: "category", labels: partNames }),
    ],
  };
}
