// Streams each oven pass once, into the hardening integral and into the curves that are to be written.
import { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import { rounded } from "../../base/wording.ts";
import { partIdsOf } from "../../formats/keyword/select-model.ts";
import { streamDeckTemperatures } from "../../formats/keyword/stream-temperatures.ts";
import { SET_REMEDY, tellCaveats } from "../../formats/select-parts.ts";
import { streamCurves } from "../../formats/stream-curves.ts";
import type { NamedFile } from "../../io/inputs.ts";
import type { Run } from "../../io/run.ts";
import type { Mesh } from "../../model/mesh.ts";
import { partsInSet } from "../../model/set-members.ts";
import type { Job } from "../job/job.ts";
import { nodeDonors } from "../pairing/node-donors.ts";
import type { Heating, Meshes } from "../pairing/plan.ts";
import { searchOf } from "../pairing/search.ts";
import type { HeatFields } from "../quality/field-figures.ts";
import { formatOf, type SourceRead } from "../read/read-models.ts";
import { CurveRecorder } from "../transfer/temperatures.ts";
import { CurveCheck, type CurveUser } from "./curve-check.ts";
import { adoptUnits, warnOfEnergyUnits, warnOfTemperatureUnit } from "./curve-units.ts";
import { type PassExtremes, PeakFinder } from "./extreme-curves.ts";
import { assignMaterials, elementDegrees, nodeDegrees } from "./materials.ts";
import { Oven } from "./oven.ts";
import { type BakedMesh, cornerDegrees, degreeJoiner } from "./passes.ts";

interface Pass {
  readonly source: SourceRead;
  /** Absent if the source holds its own temperatures. */
  readonly file: NamedFile | undefined;
}

export interface Heat extends Heating, HeatFields {
  /** Of each pass, if there is to be a report. */
  readonly extremes: readonly (PassExtremes & { readonly mesh: Mesh; readonly file: string })[];
  /** Of each oven mesh's elements. */
  readonly degreesByMesh: ReadonlyMap<Mesh, Float64Array>;
}

function passesOf(run: Run, job: Job, files: readonly SourceRead[], meshes: Meshes): Pass[] {
  return files.flatMap((source, index): Pass[] => {
    if (source.temperatureFiles.length > 0) return source.temperatureFiles.map((file) => ({ source, file }));
    tellCaveats(run, source.deck, meshes.sources[source.meshIndex], ["temperature"]);
    if (source.isHdf5 || source.deck.temperatures.size > 0) return [{ source, file: undefined }];
    if (index === 0 && files.length > 1 && (job.mapStress || job.mapStrain || job.mapThickness)) {
      run.findings.note(`${source.file.path} has no temperatures: it gives its state, and is no oven pass`);
      return [];
    }
    throw new InputError(
      source.file.at,
      `${source.file.path} holds no temperatures of nodes`,
      "Name the oven curves with TemperatureFile",
    );
  });
}

async function stream(
  run: Run,
  job: Job,
  { source, file }: Pass,
  { nodeIds }: Mesh,
  users: readonly CurveUser[],
  findings = run.findings,
): Promise<CurveCheck> {
  const format = file ? await formatOf(run, file, "CSV", job.temperatureFormat) : source.isHdf5 ? "HDF5" : "deck";
  const named = file ?? source.file;
  const check = new CurveCheck(nodeIds, job.temperatureUnit ?? "C", users);
  if (format === "deck") streamDeckTemperatures(source.deck, nodeIds, check, findings);
  else
    await streamCurves(
      run.inputs,
      { named, format, keys: job },
      (units) => adoptUnits(check, job, units, findings),
      findings,
    );

  const at = { file: named.path };
  check.requireAllNodes(at);
  findings.note(
    `${named.path}: ${rounded(check.coldest)} to ${rounded(check.hottest)} °C over a time of ${rounded(check.duration, 6)}`,
  );
  warnOfTemperatureUnit(check, at, findings);
  if (check.duration === 0 && job.hardening) findings.warn("the temperatures last no time, so nothing hardens", at);
  return check;
}

export async function heat(run: Run, job: Job, files: readonly SourceRead[], meshes: Meshes): Promise<Heat> {
  const { hardening } = job;
  const { target } = meshes;
  const passes = passesOf(run, job, files, meshes);
  const sources = [...new Set(passes.map(({ source }) => source.meshIndex))];
  const recorders: CurveRecorder[] = [];
  const baked: BakedMesh[] = [];
  const extremes: Heat["extremes"][number][] = [];
  if (hardening) warnOfEnergyUnits(hardening, run.findings);
  for (const meshIndex of sources) {
    const model = meshes.sources[meshIndex];
    const { mesh } = model;
    const own = passes.filter(({ source }) => source.meshIndex === meshIndex);
    const materials =
      hardening &&
      assignMaterials(model, hardening, (id, at) =>
        partsInSet(own[0].source.deck.sets.PART, partIdsOf(own[0].source.deck), { id, at }, SET_REMEDY),
      );
    const oven = materials && new Oven(materials.list);
    const donors = job.mapTemperature ? await nodeDonors(mesh, target.mesh, job.search, searchOf(run)) : undefined;
    for (const pass of own) {
      const recorder = donors && new CurveRecorder(mesh.nodeIds.length, donors);
      if (recorder) recorders[passes.indexOf(pass)] = recorder;
      const finder = job.report && new PeakFinder(mesh.nodeIds);
      const users = [oven, recorder, finder].filter((user) => user !== undefined);
      const check = await stream(run, job, pass, mesh, users);
      if (recorder) recorder.converted = check.converted;
      const found = await finder?.extremes(async (keepers) => {
        await stream(run, job, pass, mesh, keepers, new Findings());
      });
      if (found) extremes[passes.indexOf(pass)] = { ...found, mesh, file: (pass.file ?? pass.source.file).path };
    }
    if (!oven) continue;
    const atNodes = nodeDegrees(materials, oven.reducedTimes(), hardening);
    baked.push({ mesh, materials, atNodes, degrees: elementDegrees(mesh, materials, atNodes) });
  }
  const degreesByMesh = new Map(baked.map(({ mesh, degrees }) => [mesh, degrees]));
  return {
    sources,
    passes: recorders,
    extremes,
    degreesByMesh,
    join: hardening && degreeJoiner(baked, hardening, run.findings),
    sourceDegrees: baked.length === 1 ? (element, out) => cornerDegrees(baked[0], element, out) : undefined,
  };
}
