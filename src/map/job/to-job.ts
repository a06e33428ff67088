// Settings to a job: defaults, and the rules that span several keys.
import type { Findings } from "../../base/findings.ts";
import { describePlace, InputError } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { counted, quoted } from "../../base/wording.ts";
import type { PartChoice } from "../../formats/model-file.ts";
import type { NamedFile } from "../../io/inputs.ts";
import { folderOf, within } from "../../io/paths.ts";
import { equalLayerMiddles, evenPositions, gaussPositions, lobattoPositions } from "../../model/thickness-rules.ts";
import type { Setting, Settings } from "./command-file.ts";
import type { Equation } from "./equation.ts";
import type { Given, Hardening, HistoryKinds, Job, PointKeys, Source } from "./job.ts";
import type { KeyName } from "./keys.ts";
import { toAlignment } from "./to-alignment.ts";

const RULES = {
  GAUSS: { place: gaussPositions, assumed: undefined },
  LOBATTO: { place: lobattoPositions, assumed: undefined },
  AUTOFORM: { place: evenPositions, assumed: "evenly spaced from -1 to 1" },
  MOLDFLOW: { place: equalLayerMiddles, assumed: "the middles of equal layers" },
};

function fileOf(settings: Settings, { value, at }: Given<string>): NamedFile {
  return { path: within(folderOf(settings.file), value), at };
}

function filesOf(
  settings: Settings,
  key:
    | "MappingResult"
    | `${"Target" | "TransformedMesh" | "AddEleHISV" | "Report" | "Vtu" | `Add_${"SRC" | "TAR"}PartSet`}File`,
): NamedFile[] {
  return settings.all(key).map((line) => fileOf(settings, line));
}

function missing(settings: Settings, key: KeyName, purpose: string, neededBy?: Setting): never {
  const problem = neededBy ? `${neededBy.key} needs ${key}, which is missing` : `${key} is missing`;
  throw new InputError(neededBy?.at ?? { file: settings.file }, problem, `Add it, to name ${purpose}`);
}

function sourcesOf(settings: Settings): Source[] {
  const sources = settings.all("SourceFile");
  const temperatures = settings.all("TemperatureFile");
  if (sources.length === 0) missing(settings, "SourceFile", "the deck that values come from");
  const belongs = (temperature: Setting, source: Setting): boolean =>
    sources.length === 1 || temperature.number === source.number;
  const stray = temperatures.find((line) => !sources.some((source) => belongs(line, source)));
  if (stray)
    throw new InputError(
      stray.at,
      `there is no SourceFile#${stray.number} for this TemperatureFile`,
      "Give both the same number",
    );
  return sources.map((source) => ({
    file: fileOf(settings, source),
    temperatureFiles: temperatures.filter((line) => belongs(line, source)).map((line) => fileOf(settings, line)),
  }));
}

function equationsOf(settings: Settings, findings: Findings): Pick<Job, "equations" | "temperatureEquations"> {
  for (const { doubt, at } of settings.equations)
    if (doubt)
      findings.warn(`${quoted(doubt)} is read as two arguments; if it is one number, write it with a point`, at);
  const inForce = (equations: Equation[], on: boolean, reason: string): Equation[] => {
    if (!on && equations.length > 0)
      findings.warn(`${counted(equations.length, "equation")} not applied, since ${reason}`, equations[0].at);
    return on ? equations : [];
  };
  const of = (atNodes: boolean): Equation[] =>
    settings.equations.filter(({ target }) => (target.name === "T") === atNodes);
  return {
    equations: inForce(of(false), settings.get("HISV_HANDLING") !== "NO", "HISV_HANDLING is NO"),
    temperatureEquations: inForce(of(true), settings.get("MapTemperature") === true, "MapTemperature is not YES"),
  };
}

function resultsOf(settings: Settings): Pick<Job, "result" | "tprint" | "log" | "movedMesh" | "report" | "vtu"> {
  const named = filesOf(settings, "MappingResult")[0] ?? missing(settings, "MappingResult", "the file to write");
  const beside = (ending: string): NamedFile => ({ ...named, path: named.path + ending });
  const format = settings.find("ResultFileFormat");
  const isLsda = format?.value === "LSDA";
  if (isLsda && !settings.get("MapTemperature")) {
    throw new InputError(
      format.at,
      "an LSDA result holds temperatures, and none are mapped",
      "Add MapTemperature = YES, or remove this line",
    );
  }
  const [movedMesh] = filesOf(settings, "TransformedMeshFile");
  return {
    result: isLsda ? beside(".k") : named,
    tprint: isLsda ? named : undefined,
    log: beside(".mapout"),
    report: filesOf(settings, "ReportFile")[0],
    vtu: filesOf(settings, "VtuFile")[0],
    movedMesh: (settings.get("WriteTransformedMesh") ?? movedMesh) ? (movedMesh ?? beside(".source.k")) : undefined,
  };
}

function warnOfIdleKeys(settings: Settings, findings: Findings): void {
  const maps = settings.all("MapStress", "MapStrain", "MapThickness", "MapTemperature").some(({ value }) => value);
  if (!maps && !settings.find("Y_POS") && settings.equations.length === 0) {
    findings.warn("nothing is mapped: no Map key is YES, and there is no Y_POS and no equation");
  }
  const temperatures = settings.find("TemperatureFile");
  if (temperatures && !settings.find("Y_POS") && !settings.get("MapTemperature")) {
    findings.warn("TemperatureFile is not used: there is no Y_POS, and MapTemperature is not YES", temperatures.at);
  }
  const cardsOnly = settings.find("OUTPUT_OPTION");
  if (cardsOnly && settings.get("MapThickness")) {
    findings.warn("thicknesses stand on the element cards, which INITIAL_STRESS_ONLY leaves out", cardsOnly.at);
  }
}

function warnOfTimeUnits(settings: Settings, findings: Findings): void {
  const [unit, source] = [settings.find("TimeUnit"), settings.get("SourceUnits")];
  if (
    !unit ||
    !source ||
    !settings.get("MapTemperature") ||
    source.time === { s: 1, ms: 1e-3, min: 60, h: 3600 }[unit.value]
  )
    return;
  findings.warn("TimeUnit is not that of SourceUnits, from which the times of written curves are converted", unit.at);
}

function pointKeysOf(settings: Settings): PointKeys | undefined {
  const [first] = settings.all("NPLANE", "NTHICK", "IntegrationRule", "ThicknessPositions");
  if (!first) return undefined;
  const layers = settings.get("NTHICK");
  const listed = settings.find("ThicknessPositions");
  if (listed && (listed.value.length !== (layers ?? listed.value.length) || listed.value.length > LIMITS.layers)) {
    const problem = `ThicknessPositions has ${listed.value.length} values, but NTHICK is ${layers ?? `at most ${LIMITS.layers}`}`;
    throw new InputError(listed.at, problem, "Make them agree");
  }
  const rule = settings.get("IntegrationRule") ?? "GAUSS";
  const { place, assumed } = RULES[rule];
  return {
    at: first.at,
    planePoints: Number(settings.get("NPLANE") ?? 1),
    positions: listed?.value ?? (layers === undefined ? undefined : place(layers)),
    caution:
      assumed && !listed
        ? `the positions of ${rule} are not public and are taken as ${assumed}; give ThicknessPositions to set them`
        : undefined,
  };
}

function hardeningOf(settings: Settings): Hardening | undefined {
  const parameters = settings.all("JMAK_Parameter");
  const history = settings.find("Y_POS");
  if (parameters.length === 0) {
    if (history) missing(settings, "JMAK_Parameter", "the hardening law", history);
    return undefined;
  }
  if (!history) missing(settings, "Y_POS", "the history variable that gets the degree", parameters[0]);
  const most = settings.find("MAX_NUM_HISV");
  if (most && most.value < history.value) {
    throw new InputError(
      most.at,
      `MAX_NUM_HISV = ${most.value} would cut off the degree in &HISV#${history.value}`,
      "Raise it, or lower Y_POS",
    );
  }
  return {
    parameters,
    history: history.value,
    initialDegree: settings.get("JMAK_Y0") ?? "CONTINUE",
  };
}

function historyKindsOf(settings: Settings): HistoryKinds {
  const tensors = settings.all("HISV_Tensor").map(({ value, at }) => ({ value, at }));
  const discrete = settings.all("HISV_Discrete").flatMap(({ value, at }) => value.map((one) => ({ value: one, at })));
  for (const tensor of tensors) {
    const inside = [...tensors, ...discrete].find(
      (other) => other !== tensor && other.value >= tensor.value && other.value < tensor.value + 6,
    );
    if (!inside) continue;
    const problem = `history variable ${inside.value} already belongs to the tensor of ${describePlace(tensor.at)}`;
    throw new InputError(
      inside.at,
      problem,
      `Correct one of the two: that tensor takes ${tensor.value} to ${tensor.value + 5}`,
    );
  }
  return { tensors, discrete };
}

function partsOf(settings: Settings, side: "Source" | "Target"): PartChoice {
  const [setFile] = filesOf(settings, side === "Source" ? "Add_SRCPartSetFile" : "Add_TARPartSetFile");
  return { parts: settings.all(`${side}PID`), sets: settings.all(`${side}PSETID`), setFile };
}

export function toJob(settings: Settings, findings: Findings): Job {
  warnOfIdleKeys(settings, findings);
  warnOfTimeUnits(settings, findings);
  return {
    commandFile: settings.file,
    settings: [...settings.lines, ...settings.equations].map(({ text }) => text),
    sources: sourcesOf(settings),
    sourceFormat: settings.find("SourceFileFormat"),
    temperatureFormat: settings.find("TemperatureFileFormat"),
    temperatureUnit: settings.get("TemperatureUnit"),
    timeUnit: settings.get("TimeUnit"),
    hdf5Paths: {
      nodeIds: settings.find("HDF5_NodeIds"),
      coordinates: settings.find("HDF5_Coordinates"),
      elements: settings.find("HDF5_Elements"),
      partIds: settings.find("HDF5_PartIds"),
      times: settings.find("HDF5_Times"),
      temperatures: settings.find("HDF5_Temperatures"),
    },
    target: filesOf(settings, "TargetFile")[0],
    sourceParts: partsOf(settings, "Source"),
    targetParts: partsOf(settings, "Target"),
    alignment: toAlignment(settings, findings),
    search: {
      algorithm: settings.get("ALGORITHM") ?? "ClosestPoint",
      radius: settings.get("Search_Radius") ?? "SrcEleLen",
      scale: settings.get("REPEAT") ? Infinity : (settings.get("Scale_SearchRadius") ?? 1),
      maxNormalAngle: settings.find("MaxNormalAngle"),
    },
    minCoverage: settings.find("MinCoverage"),
    maxDistance: settings.find("MaxDistance"),
    points: pointKeysOf(settings),
    mapStress: settings.get("MapStress") ?? false,
    mapStrain: settings.get("MapStrain") ?? false,
    mapThickness: settings.get("MapThickness") ?? false,
    mapTemperature: settings.get("MapTemperature") ?? false,
    rotateToTargetPlane: settings.get("RotateToTargetPlane") ?? true,
    throughThickness: settings.get("ThroughThickness") ?? "LINEAR",
    historyKinds: historyKindsOf(settings),
    hardening: hardeningOf(settings),
    clearHistories: settings.get("HISV_HANDLING") === "CLEAR",
    maxHistories: settings.get("MAX_NUM_HISV") ?? Infinity,
    ...equationsOf(settings, findings),
    tables: settings.all("LookupTable").map(({ number, value, at }) => ({
      number,
      file: fileOf(settings, { value: value.path, at }),
      columns: value.columns,
    })),
    elementValueFiles: filesOf(settings, "AddEleHISVFile"),
    ...resultsOf(settings),
    initialCardsOnly: settings.find("OUTPUT_OPTION") !== undefined,
    largeFormat: settings.get("LargeFormat") ?? true,
  };
}
