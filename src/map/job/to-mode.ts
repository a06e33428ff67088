// The mode: which family of elements counts on each side, and which keys go with that.
import { InputError } from "../../base/input-error.ts";
import { listed } from "../../base/wording.ts";
import type { Family } from "../../model/mesh.ts";
import type { Setting, Settings } from "./command-file.ts";
import type { Mode } from "./job.ts";
import type { KeyName, ValueOf } from "./keys.ts";

type Sides = readonly [Mode["source"], Mode["target"]];

const SIDES: Readonly<Record<ValueOf<"ENVYO">, Sides>> = {
  "SHELL-SHELL": ["shells", "shells"],
  "THESEUS-SHELL": ["shells", "shells"],
  "SHELL-TSHELL": ["shells", "shells"],
  "SOLID-SOLID": ["solids", "solids"],
  "THESEUS-SOLID": ["solids", "solids"],
  "SHELL-SOLID": ["shells", "solids"],
  "SOLID-SHELL": ["solids", "shells"],
  "POINTS-SHELL": ["points", "shells"],
  "POINTS-SOLID": ["points", "solids"],
};

/** The usual name of the mode for two families, if there is one. */
export function modeFor(source: Family, target: Family): string | undefined {
  return Object.entries(SIDES).find(([, sides]) => sides[0] === source && sides[1] === target)?.[0];
}

function algorithmsOf({ source, target }: Mode): ValueOf<"ALGORITHM">[] {
  if (source === "points") return ["ClosestPoint", "Shepard", "MLS"];
  return source === target ? ["ClosestPoint", "Projection", "Average"] : ["ClosestPoint", "Projection"];
}

/** Each list of keys that a mode may have no meaning for, whether this one has none, and why. */
function foreignKeys({ source, target }: Mode): [KeyName[], boolean, string][] {
  const onShells: KeyName[] = ["MapThickness", "TargetThickness", "ScaleThickness", "ThicknessPositions"];
  return [
    [onShells, target === "solids", "solids have no thickness, and their nodes are never moved"],
    [["ConserveMass"], target === "solids", "it scales the thickness of shells"],
    [["RoundTrip"], source !== target, "it needs elements of one kind on both sides"],
    [["TRAFO_OPTION", "NodalPair", "Morph"], source === "points", "a point cloud takes moves only"],
    [["MaxNormalAngle"], source !== "shells" || target !== "shells", "it compares the normals of two shells"],
    [["PointColumn"], source !== "points", "the source is no table of points"],
  ];
}

function refuseLocalHistories(settings: Settings, { name, source, target }: Mode): void {
  const tensors = settings.all("HISV_Tensor");
  const angles = settings.all("HISV_Angle").filter(({ value }) => value !== "NONE");
  const [local] = source === "shells" ? [] : [...tensors.filter(({ value }) => value.frame !== "GLOBAL"), ...angles];
  if (local)
    throw new InputError(
      local.at,
      `this declaration counts from a shell's frame, and the source of ${name} has ${source}`,
      "Declare a GLOBAL tensor, or a HISV_Vector",
    );
  const flat = target === "solids" && tensors.find(({ value }) => value.components.length === 3);
  if (!flat) return;
  throw new InputError(
    flat.at,
    "a solid takes this tensor in the global frame, for which three history variables are too few",
    "Remove the line, and set those histories with equations",
  );
}

function refuseForeignKeys(settings: Settings, mode: Mode): void {
  const refuse = ({ key, at }: Setting, reason: string, remedy: string): never => {
    throw new InputError(at, `${key} does not go with the mode ${mode.name}: ${reason}`, remedy);
  };
  const [algorithm, fitting] = [settings.find("ALGORITHM"), algorithmsOf(mode)];
  if (algorithm && !fitting.includes(algorithm.value))
    refuse(
      algorithm,
      `${algorithm.value} cannot take ${mode.source} to ${mode.target}`,
      `Choose among ${listed(fitting)}`,
    );
  for (const [keys, isForeign, reason] of foreignKeys(mode))
    for (const line of isForeign ? keys.map((key) => settings.find(key)) : [])
      if (line?.value) refuse(line, reason, "Remove the line, or choose another mode with ENVYO");
  refuseLocalHistories(settings, mode);
}

export function toMode(settings: Settings): Mode {
  const line = settings.find("ENVYO");
  const name = line?.value ?? "SHELL-SHELL";
  const [source, target] = SIDES[name];
  const mode = { name, source, target, at: line?.at ?? { file: settings.file } };
  refuseForeignKeys(settings, mode);
  if (source === "points" && !settings.find("TargetFile"))
    throw new InputError(
      mode.at,
      `${name} needs TargetFile, which is missing`,
      "Add it, to name the deck that gets the values",
    );
  return mode;
}
