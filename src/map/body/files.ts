// The example of `meshferry init --body`: a synthetic crash deck with its includes, and a folder of forming results.
import {
  type Affine,
  apply,
  cross,
  followedBy,
  minus,
  scaling,
  translation,
  unit,
  type Vector,
} from "../../model/affine.ts";
import { gaussPositions } from "../../model/thickness-rules.ts";
import { type FormingResult, type Member, planBody } from "./plan.ts";
import { type Draw, drawing, meshShape, type ShapeMesh } from "./shapes.ts";

export interface BodyOptions {
  readonly seed?: number;
  readonly parts?: number;
  /** About how many shells a part of the car has, and a forming result. */
  readonly partShells?: number;
  readonly sourceShells?: number;
  /** Whether some results are in kg, m and s. Their shape does not tell the unit of their stresses. */
  readonly hasOtherUnits?: boolean;
}

export interface Body {
  /** Paths with slashes; the crash deck's main file comes first. Each text is made when it is asked for. */
  readonly files: readonly { readonly path: string; readonly text: () => string }[];
  /** What a search must find. Sources that are not among them are decoys. */
  readonly matches: readonly { readonly source: string; readonly part: number; readonly mirrored: boolean }[];
}

const MEMBERS_A_FILE = 12;
/** Where along it a member with two parts is cut. */
const WELD = 0.55;
const LAYERS = gaussPositions(3);
/** A tool lies so far from the sheet's middle, in thicknesses. */
const TOOL_GAP = 0.55;

const TEMPLATE = `$ Keys for every job that "meshferry match" writes.
ALGORITHM = Projection
`;

const fields = (width: number, ...values: (number | string)[]): string =>
  values.map((value) => String(value).padStart(width)).join("");
const deck = (lines: readonly string[]): string => `*KEYWORD\n${lines.join("\n")}\n*END\n`;

function nodeCards(points: readonly Vector[], firstId: number): string {
  return points
    .map((xyz, node) => fields(8, firstId + node) + fields(16, ...xyz.map((value) => value.toFixed(7))))
    .join("\n");
}

const shellCard = (id: number, part: number, corners: readonly number[], firstNode: number): string =>
  fields(8, id, part, ...corners.map((node) => firstNode + node));

function meshCards(
  { points, shells }: ShapeMesh,
  pose: Affine,
  firstId: number,
  partAt: (along: number) => number,
): string[] {
  const elements = shells.map(({ corners, along }, shell) =>
    shellCard(firstId + shell, partAt(along), corners, firstId),
  );
  return [
    "*NODE",
    nodeCards(
      points.map((point) => apply(pose, point)),
      firstId,
    ),
    "*ELEMENT_SHELL",
    elements.join("\n"),
  ];
}

function partCards({ ids, title, shape }: Member): string[] {
  return ids.flatMap((id, piece) => [
    "*PART",
    ids.length > 1 ? `${title}, ${piece === 0 ? "front" : "rear"}` : title,
    fields(10, id, id, 1),
    "*SECTION_SHELL",
    fields(10, id, 2, "0.833", 3),
    fields(10, shape.thickness.toFixed(2)).repeat(4),
  ]);
}

/** The sheet has thinned, and is left with stress across its section, where it was bent. */
function formingResult(source: FormingResult, shellCount: number, draw: Draw): string {
  const { shape, kind } = source;
  const [length, stress] = kind === "metres" ? [1e-3, 1e6] : [1, 1];
  const pose = followedBy(source.pose, scaling([length, length, length]));
  const { points, shells } = meshShape(shape, shellCount, draw, source);
  const placed = points.map((point) => apply(pose, point));
  const [elements, states]: string[][] = [[], []];
  shells.forEach(({ corners, along, bending }, shell) => {
    const plastic = 0.03 + 0.02 * Math.sin(3 * along) + 0.16 * bending;
    const thickness = length * shape.thickness * Math.exp(-plastic / 2);
    elements.push(shellCard(1 + shell, 1, corners, 1), fields(16, thickness.toExponential(6)).repeat(4));
    const [a, b, c, d] = corners.map((node) => placed[node]);
    const [x, y, z] = unit(cross(cross(minus(c, a), minus(d, b)), minus(b, a)));
    states.push(fields(10, 1 + shell, 1, LAYERS.length));
    for (const position of LAYERS) {
      const size = stress * (20 + 180 * bending * position);
      const tensor = [x * x, y * y, z * z, x * y, y * z, z * x].map((share) => (size * share).toExponential(2));
      states.push(fields(10, position.toFixed(6), ...tensor, plastic.toFixed(5)));
    }
  });
  const tools = (kind === "tools" ? [1, -1] : []).flatMap((side, tool) => {
    const lifted = followedBy(translation([0, 0, side * TOOL_GAP * shape.thickness]), pose);
    return meshCards(
      meshShape(shape, shellCount / 2, draw, source),
      lifted,
      (tool + 1) * 2 * (shellCount + 1000),
      () => 2 + tool,
    );
  });
  const units = kind === "metres" ? "kg, m, s" : "t, mm, s";
  return deck([
    `$ Synthetic forming result. Units: ${units}.`,
    ...["*NODE", nodeCards(placed, 1), "*ELEMENT_SHELL_THICKNESS", elements.join("\n")],
    ...[...tools, "*INITIAL_STRESS_SHELL", states.join("\n")],
  ]);
}

/** The same options give the same bytes. */
export function syntheticBody({
  seed = 1,
  parts = 16,
  partShells = 1500,
  sourceShells = 4000,
  hasOtherUnits = true,
}: BodyOptions = {}): Body {
  const draw = drawing(seed);
  const { members, sources } = planBody(draw, parts, hasOtherUnits);
  const idsAMember = 1000 * Math.ceil((1.2 * partShells + 500) / 1000);
  const file = (path: string, text: (own: Draw) => string): Body["files"][number] => {
    const ownSeed = draw(0, 1e9);
    return { path, text: () => text(drawing(ownSeed)) };
  };
  const includes = Array.from({ length: Math.ceil(members.length / MEMBERS_A_FILE) }, (_, bay) =>
    file(`car/bay-${bay + 1}.k`, (own) =>
      deck(
        members.slice(bay * MEMBERS_A_FILE, (bay + 1) * MEMBERS_A_FILE).flatMap((member, at) => {
          const { ids, shape, pose } = member;
          const firstId = 1 + idsAMember * (bay * MEMBERS_A_FILE + at);
          const partAt = (along: number): number => ids[along < WELD ? 0 : ids.length - 1];
          return [...partCards(member), ...meshCards(meshShape(shape, partShells, own), pose, firstId, partAt)];
        }),
      ),
    ),
  );
  const main = deck([
    "$ Synthetic car body. Units: t, mm, s.",
    ...["*CONTROL_TERMINATION", fields(10, "0.12"), "*MAT_PIECEWISE_LINEAR_PLASTICITY"],
    fields(10, 1, "7.85E-9", "210000.0", "0.3", "300.0", "1000.0"),
    ...Array.from({ length: 3 }, () => fields(10, "0.0")),
    ...includes.flatMap(({ path }) => ["*INCLUDE", path.slice("car/".length)]),
  ]);
  const formed = sources.map((source) =>
    file(`forming/${source.name}`, (own) => formingResult(source, sourceShells, own)),
  );
  return {
    files: [
      { path: "car/body.k", text: () => main },
      ...includes,
      ...formed,
      { path: "template.in", text: () => TEMPLATE },
    ],
    matches: sources.flatMap(({ parts: own }, at) =>
      own.map(({ id, mirrored }) => ({ source: formed[at].path, part: id, mirrored })),
    ),
  };
}
