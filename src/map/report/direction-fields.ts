// The directions of both sides of a mapping, as fields.
import { DirectionForm } from "#kernel-layouts";
import { allocate } from "../../kernels/memory.ts";
import { kernels } from "../../kernels/scratch.ts";
import { type MeshField, scalarField, vectorField } from "../../model/field-mesh.ts";
import type { ElementState } from "../../model/state.ts";
import type { StateBlock } from "../../model/state-block.ts";
import { AT_BETA, type DirectionPlace } from "../directions/places.ts";
import type { Plan } from "../pairing/plan.ts";
import type { Surface } from "../pairing/surface.ts";

function describePlace({ form, history }: DirectionPlace): string {
  if (form === DirectionForm.edge) return "the edge N1 N2.";
  if (form === DirectionForm.beta) return "at BETA from the edge N1 N2.";
  const last = history + (form === DirectionForm.angle ? 1 : 2);
  return `history variables ${history} to ${last}, at the mid-surface.`;
}

function directionField(place: DirectionPlace, xyz: Float64Array, isMain: boolean): MeshField[] {
  const [name, title] = isMain
    ? ["material_direction", "Material direction"]
    : [`history_direction_${place.history}`, `Direction in history ${place.history}`];
  const traits = { kind: "direction", note: describePlace(place) } as const;
  return xyz.every(Number.isNaN) ? [] : [vectorField(name, title, xyz, traits)];
}

function directionsAt(place: DirectionPlace, surface: Surface, stress?: ElementState): Float64Array {
  const xyz = new Float64Array(3 * surface.mesh.elementIds.length);
  kernels().findDirections({ ...place, surface, stress }, xyz);
  return xyz;
}

function angleField({ mesh: { angles } }: Surface): MeshField[] {
  const note = "From each element's own edge N1 N2: elements compare only where those edges agree.";
  // An element with an MCID has none.
  const values = angles.map((angle) => (Number.isFinite(angle) ? angle : Number.NaN));
  return angles.length > 0 ? [scalarField("material_angle", "Material angle BETA (°)", values, { note })] : [];
}

/** The source's material direction is the one that the job maps, else that of its angles. */
export function sourceDirections(plan: Plan, stress: ElementState, declared: readonly DirectionPlace[]): MeshField[] {
  const { source, directions } = plan;
  const main = directions?.place ?? (source.mesh.angles.length > 0 ? AT_BETA : undefined);
  return [
    ...(main ? directionField(main, directionsAt(main, source, stress), true) : []),
    ...declared.flatMap((place) => directionField(place, directionsAt(place, source, stress), false)),
    ...angleField(source),
  ];
}

/** The target with the angles that the result gives it. */
function writtenSurface({ target, directions }: Plan): Surface {
  const { mesh } = target;
  const angles = directions?.angles.map((angle, at) => (Number.isNaN(angle) ? (mesh.angles[at] ?? 0) : angle));
  return angles ? { ...target, mesh: { ...mesh, angles } } : target;
}

/** Gathers the directions among the result's histories from the blocks in which they are made. */
export class ResultDirections {
  readonly #gathered: (readonly [DirectionPlace, Float64Array])[];

  constructor(
    private readonly plan: Plan,
    declared: readonly DirectionPlace[],
  ) {
    const length = 3 * plan.target.mesh.elementIds.length;
    this.#gathered = declared.map((place) => [place, allocate(Float64Array, length).fill(Number.NaN)]);
  }

  add(block: StateBlock): void {
    for (const [place, xyz] of this.#gathered)
      kernels().findDirectionsOfBlock({ ...place, surface: this.plan.target }, block, xyz);
  }

  fields(): MeshField[] {
    const surface = writtenSurface(this.plan);
    return [
      ...(surface.mesh.angles.length > 0 ? directionField(AT_BETA, directionsAt(AT_BETA, surface), true) : []),
      ...this.#gathered.flatMap(([place, xyz]) => directionField(place, xyz, false)),
      ...angleField(surface),
    ];
  }
}
