// Warns of directions and back stresses that a job would lose, and gives the lines that keep them.
import type { Findings } from "../../base/findings.ts";
import { counted } from "../../base/wording.ts";
import { familyOf } from "../../model/mesh.ts";
import type { Model } from "../../model/model.ts";
import type { HistoryKinds, MainDirection } from "../job/job.ts";
import type { Meshes } from "../pairing/plan.ts";
import { type Holding, holdingsOf, solidHoldingsOf } from "./materials.ts";
import { partName, tallyByPart } from "./parts.ts";
import { hasOwnDirections } from "./places.ts";

export interface DirectionKeys {
  readonly mapStress: boolean;
  readonly mapStrain: boolean;
  readonly mapThickness: boolean;
  readonly mainDirection: MainDirection | undefined;
  readonly historyKinds: HistoryKinds;
  readonly clearHistories: boolean;
  readonly maxHistories: number;
}

const KINDS = {
  angle: { key: "HISV_Angle", noun: "the material direction", assumed: "the sign of the sine" },
  tensor: { key: "HISV_Tensor", noun: "back stresses", assumed: "the tensor's frame" },
} as const;

function adviceOn(holdings: readonly Holding[], isSolid: boolean): string {
  const kinds = [...new Set(holdings.map(({ kind }) => KINDS[kind]))];
  const lines = holdings.map((holding) => {
    const number = holdings.filter(({ kind }) => kind === holding.kind).indexOf(holding) + 1;
    return `"${KINDS[holding.kind].key}#${number} = ${holding.first ?? "k"};${holding.form}"`;
  });
  const assumed = new Set(holdings.flatMap(({ kind, isAssumed }) => (isAssumed ? KINDS[kind].assumed : [])));
  const open = [...(holdings.some(({ first }) => !first) ? ["the place k"] : []), ...assumed];
  return (
    `keeps ${kinds.map(({ noun }) => noun).join(" and ")} among its history variables. Mapped as plain numbers, ` +
    `such values ${isSolid ? "do not turn with the source" : "turn with the order of each element's nodes"}, and are wrong. Add ${lines.join(" and ")}` +
    (open.length > 0 ? `, and check ${open.join(" and ")}, which the manual does not give` : "")
  );
}

function warnOfHistories(job: DirectionKeys, { sources: [source], target }: Meshes, findings: Findings): void {
  const { angles, tensors, hasNoAngles } = job.historyKinds;
  if (!job.mapStress || job.clearHistories || hasNoAngles) return;
  const isSolid = familyOf(source.mesh) === "solids";
  const isDeclared = { angle: angles.length > 0, tensor: tensors.length > 0 };
  const remedy = isDeclared.angle ? "" : '. If the histories hold nothing of the kind, add "HISV_Angle = NONE"';
  let used: Map<number, number> | undefined;
  const toldOf = new Set<number>();
  for (const [side, model] of [
    ["source", source],
    ["target", target],
  ] as const) {
    for (const [id, { material }] of model.parts) {
      if (!material || (model === target && toldOf.has(material.type))) continue;
      const undeclared = (isSolid ? solidHoldingsOf : holdingsOf)(material).filter(
        ({ kind, first = 1 }) => !isDeclared[kind] && first <= job.maxHistories,
      );
      if (undeclared.length === 0) continue;
      used ??= tallyByPart(source, (wasm, tally) => wasm.flagUsedHistories(source.stress, tally));
      const bits = model === source ? (used.get(id) ?? 0) : [...used.values()].reduce((all, more) => all | more, 0);
      const lost = undeclared.filter(
        ({ first, length }) => (first ? (bits >>> (first - 1)) % 2 ** length : bits) !== 0,
      );
      if (lost.length === 0) continue;
      if (model === source) toldOf.add(material.type);
      const text = `${side} part ${partName(model, id)} is of material ${material.type}, which ${adviceOn(lost, isSolid)}${remedy}`;
      findings.warnOfPart(`histories of material ${material.type}`, lost.length, text);
    }
  }
}

const OWN_DIRECTIONS = {
  shells: "material angles (BETA or MCID)",
  solids: "material axes (_ORTHO)",
  points: "directions",
};

function warnOfOwnDirections(job: DirectionKeys, source: Model, findings: Findings): void {
  const { mesh } = source;
  if (!hasOwnDirections(mesh) || job.mainDirection || !(job.mapStress || job.mapStrain || job.mapThickness)) return;
  const counts = tallyByPart(source, (wasm, tally) =>
    mesh.axes?.length ? wasm.countAxes(mesh.axes, tally) : wasm.countAngles(mesh.angles, tally),
  );
  const family = familyOf(mesh);
  for (const [id, count] of counts) {
    const [owner, noun] =
      family === "points" ? [source.file, "row"] : [`source part ${partName(source, id)}`, "element"];
    const text = `${owner} has ${OWN_DIRECTIONS[family]} on ${counted(count, noun)}, and they are not mapped, so an anisotropic material starts with other axes. Add "MapMainDir = YES"`;
    findings.warnOfPart("angles not mapped", count, text);
  }
}

/** `meshes.transform` is the source's move, by rows. */
export function warnOfLostDirections(
  job: DirectionKeys,
  meshes: Meshes & { readonly transform?: readonly (readonly number[])[] },
  findings: Findings,
): void {
  const [source] = meshes.sources;
  if (source === meshes.target) return;
  const isTurned = meshes.transform
    ?.slice(0, 3)
    .some((row, i) => row[i] < 0 || row.some((value, j) => j < 3 && j !== i && Math.abs(value) > 1e-9 * row[i]));
  const family = familyOf(source.mesh);
  if (family === "shells" || (family === "solids" && isTurned)) warnOfHistories(job, meshes, findings);
  warnOfOwnDirections(job, source, findings);
}
