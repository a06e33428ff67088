// The settings that say which history variables are not plain numbers.
import type { Findings } from "../../base/findings.ts";
import { describePlace, type Given, InputError } from "../../base/input-error.ts";
import type { Settings } from "./command-file.ts";
import type { HistoryKinds } from "./job.ts";

/** The history variables that one line declares, from 1. */
export interface Declaration extends Given<number> {
  readonly name: "tensor" | "angle" | "vector" | "HISV_Discrete" | "HISV_Max";
  readonly length: number;
}

export function declarationsOf({ tensors, angles, vectors, discrete, greatest }: HistoryKinds): Declaration[] {
  const runs = (name: Declaration["name"], length: number, lines: readonly Given<number>[]): Declaration[] =>
    lines.map(({ value, at }) => ({ name, length, value, at }));
  return [
    ...tensors.flatMap(({ value, at }) => runs("tensor", value.components.length, [{ value: value.first, at }])),
    ...angles.flatMap(({ value, at }) => runs("angle", 2, [{ value: value.first, at }])),
    ...runs("vector", 3, vectors),
    ...runs("HISV_Discrete", 1, discrete),
    ...runs("HISV_Max", 1, greatest),
  ];
}

function refuseOverlaps(declarations: readonly Declaration[]): void {
  const sorted = [...declarations].sort((a, b) => a.value - b.value);
  for (const [index, { name, value, length, at }] of sorted.entries()) {
    const next = sorted[index + 1];
    // A list may name one variable twice.
    if (!next || next.value >= value + length || (length === 1 && next.name === name)) continue;
    throw new InputError(
      next.at,
      `history variable ${next.value} already belongs to the ${name} of ${describePlace(at)}`,
      `Correct one of the two${length > 1 ? `: that ${name} takes ${value} to ${value + length - 1}` : ""}`,
    );
  }
}

function warnOfDegree(settings: Settings, declarations: readonly Declaration[], findings: Findings): void {
  const degree = settings.find("Y_POS");
  if (!degree || settings.get("HISV_HANDLING") === "CLEAR") return;
  const hit = declarations.find(
    ({ value, length }) => length > 1 && degree.value >= value && degree.value < value + length,
  );
  if (hit)
    findings.warn(
      `the degree overwrites a component of the ${hit.name} of ${describePlace(hit.at)}. Give Y_POS a free history variable`,
      degree.at,
    );
}

export function toHistoryKinds(settings: Settings, findings: Findings): HistoryKinds {
  const listed = (key: "HISV_Discrete" | "HISV_Max"): Given<number>[] =>
    settings.all(key).flatMap(({ value, at }) => value.map((one) => ({ value: one, at })));
  const none = settings.all("HISV_Angle").find(({ value }) => value === "NONE");
  const kinds = {
    tensors: settings.all("HISV_Tensor"),
    angles: settings.all("HISV_Angle").flatMap(({ value, at }) => (value === "NONE" ? [] : [{ value, at }])),
    vectors: settings.all("HISV_Vector"),
    discrete: listed("HISV_Discrete"),
    greatest: listed("HISV_Max"),
    hasNoAngles: none !== undefined,
  };
  if (none && kinds.angles.length > 0)
    throw new InputError(none.at, `${describePlace(kinds.angles[0].at)} declares an angle`, "Remove one of the two");
  const inMaterialFrame = kinds.tensors.find(({ value }) => value.frame === "MATERIAL");
  if (inMaterialFrame && kinds.angles.length === 0)
    throw new InputError(
      inMaterialFrame.at,
      "the MATERIAL frame starts at the material direction, and no HISV_Angle says where that is",
      "Add a line such as HISV_Angle#1 = 3;-SIN",
    );
  refuseOverlaps(declarationsOf(kinds));
  warnOfDegree(settings, declarationsOf(kinds), findings);
  return kinds;
}
