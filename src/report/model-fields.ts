import { layerCounts, valuesInLayer } from "../model/field-layers.ts";
import { type FieldMesh, geometryOf, type MeshField, scalarField } from "../model/field-mesh.ts";
import { familyOf, labelOf } from "../model/mesh.ts";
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

/** A model without any field. */
export function describeGeometry(title: string, { mesh, parts, file }: Model): FieldMesh {
  const partNames = Object.fromEntries(
    Array.from(parts, ([id, part]) => [id, [labelOf(mesh.labels, id), part.title].filter(Boolean).join(": ")]),
  );
  return { title, file, geometry: geometryOf(mesh), partNames, layers: {}, fields: [] };
}

export function partField({ geometry, partNames }: FieldMesh): MeshField {
  return scalarField("part_id", "Part", new Float64Array(geometry.partIds), { kind: "category", labels: partNames });
}

/** Solids have no layers, and neither has a cloud with one T: their single row is the element's value. */
function withoutLayers(state: StateFields): StateFields {
  const [layers] = Object.values(state.layers);
  if (!layers || layerCounts(layers).most > 1 || layers.positions.some((position) => Math.abs(position) > 0))
    return state;
  const fields = state.fields.map((field): MeshField => {
    const columns = field.columns.map((column) => valuesInLayer(layers, column, 0));
    return { ...field, at: "element", columns, fromLayers: true, note: field.note?.replace("in-plane ", "") };
  });
  return { layers: {}, fields };
}

/** A model with its stresses, strains, thickness, resultants and parts as fields, and any further ones. */
export function describeModel(title: string, model: Model, extras: ModelExtras = {}): FieldMesh {
  const family = familyOf(model.mesh);
  const layered = extras.states ?? [model.stress, model.strain].map(fieldsOfState);
  const states = family === "shells" ? layered : layered.map(withoutLayers);
  const thickness = family === "solids" ? new Float64Array(0) : meanThickness(model, extras.thickness);
  const hasThickness = thickness.some((value) => !Number.isNaN(value));
  const traits = family === "shells" ? { note: "The mean of the corners." } : {};
  const mesh = describeGeometry(title, model);
  return {
    ...mesh,
    layers: Object.fromEntries(states.flatMap(({ layers }) => Object.entries(layers))),
    fields: [
      ...states.flatMap(({ fields }) => fields),
      ...(hasThickness ? [scalarField("thickness", "Thickness", thickness, traits)] : []),
      ...(extras.fields ?? []),
      ...(family === "shells" ? states.flatMap((state) => resultantFields(model, state, thickness)) : []),
      partField(mesh),
    ],
  };
}
