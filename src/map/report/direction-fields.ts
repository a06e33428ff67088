// The directions of both sides of a mapping, as fields.
import { DirectionForm } from "#kernel-layouts";
import { allocate } from "../../kernels/memory.ts";
import { kernels } from "../../kernels/scratch.ts";
import { type MeshField, scalarField, vectorField } from "../../model/field-mesh.ts";
import { type Family, familyOf, type Mesh } from "../../model/mesh.ts";
import type { ElementState } from "../../model/state.ts";
import type { StateBlock } from "../../model/state-block.ts";
import { type DirectionPlace, fieldAt, hasOwnDirections, ON_CARDS } from "../directions/places.ts";
import type { Plan } from "../pairing/plan.ts";
import type { Surface } from "../pairing/surface.ts";

function describePlace({ form, history }: DirectionPlace, family: Family): string {
  if (form === DirectionForm.edge) return "the edge N1 N2.";
  if (form === DirectionForm.own)
    return { shells: "at BETA from the edge N1 N2.", solids: "the material axis a.", points: "the columns DIR." }[
      family
    ];
  const last = history + (form === DirectionForm.angle ? 1 : 2);
  return `history variables ${history} to ${last}${family === "shells" ? ", at the mid-surface" : ""}.`;
}

type Directions = readonly [place: DirectionPlace, xyz: Float64Array];

/** Those that some element has. `main` is the material direction. */
function directionFields(
  { mesh }: Surface,
  main: Directions | undefined,
  declared: readonly Directions[],
): MeshField[] {
  const field = (name: string, title: string, [place, xyz]: Directions): MeshField[] => {
    const traits = { kind: "direction", note: describePlace(place, familyOf(mesh)), fromLayers: true } as const;
    return xyz.every(Number.isNaN) ? [] : [vectorField(name, title, xyz, traits)];
  };
  return [
    ...(main ? field("material_direction", "Material direction", main) : []),
    ...declared.flatMap((own) =>
      field(`history_direction_${own[0].history}`, `Direction in history ${own[0].history}`, own),
    ),
    ...angleField(mesh),
  ];
}

function directionsAt(place: DirectionPlace, surface: Surface, stress?: ElementState): Directions {
  const xyz = new Float64Array(3 * surface.mesh.elementIds.length);
  kernels().findDirections(fieldAt(place, surface, stress), xyz);
  return [place, xyz];
}

function angleField({ angles }: Mesh): MeshField[] {
  const note = "From each element's own edge N1 N2: elements compare only where those edges agree.";
  // An element with an MCID has none.
  const values = angles.map((angle) => (Number.isFinite(angle) ? angle : Number.NaN));
  return angles.length > 0 ? [scalarField("material_angle", "Material angle BETA (°)", values, { note })] : [];
}

/** The source's material direction is the one that the job maps, else that on its cards. */
export function sourceDirections(plan: Plan, stress: ElementState, declared: readonly DirectionPlace[]): MeshField[] {
  const { source, directions } = plan;
  const main = directions?.place ?? (hasOwnDirections(source.mesh) ? ON_CARDS : undefined);
  const find = (place: DirectionPlace): Directions => directionsAt(place, source, stress);
  return directionFields(source, main && find(main), declared.map(find));
}

/** The target with the angles or axes that the result gives it. */
function writtenSurface({ target, directions }: Plan): Surface {
  const { mesh } = target;
  const over = (own: Float64Array | undefined, mapped: Float64Array | undefined): Float64Array | undefined =>
    mapped?.map((value, at) => (Number.isNaN(value) ? (own?.[at] ?? 0) : value)) ?? own;
  const angles = over(mesh.angles, directions?.angles) ?? mesh.angles;
  return { ...target, mesh: { ...mesh, angles, axes: over(mesh.axes, directions?.axes) } };
}

/** Gathers the directions among the result's histories from the blocks in which they are made. */
export class ResultDirections {
  readonly #gathered: Directions[];

  constructor(
    private readonly plan: Plan,
    declared: readonly DirectionPlace[],
  ) {
    const length = 3 * plan.target.mesh.elementIds.length;
    this.#gathered = declared.map((place) => [place, allocate(Float64Array, length).fill(Number.NaN)]);
  }

  add(block: StateBlock): void {
    for (const [place, xyz] of this.#gathered)
      kernels().findDirectionsOfBlock(fieldAt(place, this.plan.target), block, xyz);
  }

  fields(): MeshField[] {
    const surface = writtenSurface(this.plan);
    const main = hasOwnDirections(surface.mesh) ? directionsAt(ON_CARDS, surface) : undefined;
    return directionFields(surface, main, this.#gathered);
  }
}
