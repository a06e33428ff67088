// Reads the sources and the target.
import { areEqual } from "../../base/column.ts";
import type { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import { readHdf5Mesh } from "../../formats/hdf5/read-hdf5.ts";
import type { ReadOptions } from "../../formats/keyword/block.ts";
import type { Caveat, Deck } from "../../formats/keyword/deck.ts";
import { deckOfMesh } from "../../formats/keyword/deck-of-mesh.ts";
import { readChosenStates } from "../../formats/keyword/read-chosen.ts";
import { readDeck } from "../../formats/keyword/read-deck.ts";
import { addSets, chosenParts, namesParts, select, tellCaveats } from "../../formats/select-parts.ts";
import { binaryFormatOf } from "../../io/binary-format.ts";
import type { NamedFile } from "../../io/inputs.ts";
import type { Run } from "../../io/run.ts";
import type { Mesh } from "../../model/mesh.ts";
import type { Model } from "../../model/model.ts";
import type { ElementState } from "../../model/state.ts";
import type { Given, Job, PartChoice, Source } from "../job/job.ts";
import type { Meshes } from "../pairing/plan.ts";

/** A source file as read. Files with equal meshes share one of `Meshes.sources`. */
export interface SourceRead extends Source {
  readonly deck: Deck;
  readonly isHdf5: boolean;
  readonly meshIndex: number;
}

export interface Read extends Meshes {
  readonly files: readonly SourceRead[];
  readonly targetDeck: Deck;
}

type Wanted = Record<"stress" | "strain" | "temperatures", boolean>;

/** Reads a deck. If only some parts are wanted, a first pass finds them, so that only their states take memory. */
async function readWithStates(
  run: Run,
  file: NamedFile,
  choices: readonly PartChoice[],
  { stress, strain, temperatures }: Wanted,
): Promise<Deck> {
  const read = async (states: ReadOptions, findings: Findings): Promise<Deck> => {
    const options = { temperatures, ...states };
    const deck = await (run.decks?.read(file, run.inputs, findings, options) ??
      readDeck(file, run.inputs, findings, options));
    await addSets(run, deck, choices);
    return deck;
  };
  if (!choices.some(namesParts) || !(stress || strain)) return read({ stress, strain }, run.findings);
  const partsOf = (deck: Deck) => new Set(choices.flatMap((choice) => [...(chosenParts(deck, choice) ?? [])]));
  return readChosenStates(read, { stress, strain, partsOf }, run.findings);
}

/** A file's format by its content. A key that names another one is an error. */
export async function formatOf(
  run: Run,
  file: NamedFile,
  textFormat: string,
  declared: Given<string> | undefined,
): Promise<string> {
  const found = (await binaryFormatOf(run.inputs, file)) ?? textFormat;
  if (!declared || declared.value === found) return found;
  const problem = `${file.path} is ${found === textFormat ? "not" : `${found}, not`} ${declared.value}`;
  throw new InputError(declared.at, problem, "Remove this line, and the format is found from the content");
}

async function readSource(
  run: Run,
  job: Job,
  source: Source,
  choices: readonly PartChoice[],
  wanted: Wanted,
): Promise<{ deck: Deck; isHdf5: boolean }> {
  const { file } = source;
  const format = await formatOf(run, file, "LS-DYNA", job.sourceFormat);
  if (format === "LSDA")
    throw new InputError(
      file.at,
      `${file.path} is LSDA, which holds no mesh`,
      "Name it as TemperatureFile, and the deck as SourceFile",
    );
  if (format === "LS-DYNA") return { deck: await readWithStates(run, file, choices, wanted), isHdf5: false };
  const { mesh, partTitles } = await readHdf5Mesh(run.inputs, file, job.hdf5Paths, run.findings);
  const deck = deckOfMesh(file.path, mesh, partTitles);
  await addSets(run, deck, choices);
  return { deck, isHdf5: true };
}

function isSameMesh(a: Mesh, b: Mesh): boolean {
  const arrays = ["nodeIds", "elementIds", "partIds", "corners", "upperNodes", "xyz"] as const;
  return arrays.every((name) => areEqual(a[name], b[name]));
}

/** Moves work in place, so a source that will be moved gets its own copy of what it shares with a lent deck. */
function movable(run: Run, job: Job, deck: Deck, model: Model): Model {
  if (!job.alignment || !run.decks?.isLent(deck)) return model;
  const copied = (state: ElementState): ElementState => ({ ...state, pages: state.pages.map((page) => page.slice()) });
  return { ...model, mesh: structuredClone(model.mesh), stress: copied(model.stress), strain: copied(model.strain) };
}

function concernsOf(job: Job, searches: boolean): Caveat["concerns"][] {
  const concerns: Caveat["concerns"][] = ["every job"];
  if (job.mapThickness) concerns.push("thickness");
  if ((job.mapStress && searches) || job.equations.length > 0) concerns.push("stress");
  return concerns;
}

export async function readModels(run: Run, job: Job): Promise<Read> {
  const { files } = run.inputs;
  const [first, ...others] = job.sources;
  const targetFile = job.target ?? first.file;
  const ownTemperatures = (source: Source): boolean =>
    source.temperatureFiles.length === 0 && (job.mapTemperature || job.hardening !== undefined);
  // A moved source no longer lies on the target that the same file holds.
  const oneFile =
    !job.target ||
    (!job.alignment && (await files.identify(first.file.path)) === (await files.identify(job.target.path)));
  const asTarget = { stress: true, strain: true, temperatures: job.mapTemperature };
  const main = oneFile
    ? await readSource(run, job, first, [job.sourceParts, job.targetParts], {
        ...asTarget,
        temperatures: job.mapTemperature || ownTemperatures(first),
      })
    : await readSource(run, job, first, [job.sourceParts], {
        stress: job.mapStress,
        strain: job.mapStrain,
        temperatures: ownTemperatures(first),
      });
  const targetDeck = oneFile ? main.deck : await readWithStates(run, targetFile, [job.targetParts], asTarget);

  const sourceParts = chosenParts(main.deck, job.sourceParts);
  const targetParts = chosenParts(targetDeck, job.targetParts) ?? (oneFile ? sourceParts : undefined);
  const sameMesh = oneFile && (!sourceParts || [...(targetParts ?? [])].every((part) => sourceParts.has(part)));
  if (oneFile && !sameMesh && job.alignment) {
    throw new InputError(
      first.file.at,
      "the source is moved onto other parts, but TargetFile is missing",
      "Name it, even if it is the same file",
    );
  }
  const selected = select(run, targetDeck, targetFile, targetParts, !oneFile || sameMesh);
  const firstModel = movable(
    run,
    job,
    main.deck,
    sameMesh ? selected : select(run, main.deck, first.file, sourceParts, true),
  );
  const target = sameMesh ? firstModel : selected;
  const sources = [firstModel];
  tellCaveats(run, targetDeck, target, [...concernsOf(job, !sameMesh), "target"]);
  if (!sameMesh) tellCaveats(run, main.deck, sources[0], concernsOf(job, true));
  if (job.historyKinds.tensors.length > 0) tellCaveats(run, main.deck, sources[0], ["history tensors"]);

  const read: SourceRead[] = [{ ...first, ...main, meshIndex: 0 }];
  for (const source of others) {
    const later = await readSource(run, job, source, [job.sourceParts], {
      stress: false,
      strain: false,
      temperatures: ownTemperatures(source),
    });
    const model = select(
      run,
      later.deck,
      source.file,
      sameMesh && sourceParts ? targetParts : chosenParts(later.deck, job.sourceParts),
    );
    tellCaveats(run, later.deck, model, ["every job"]);
    const known = sources.findIndex(({ mesh }) => isSameMesh(mesh, model.mesh));
    const meshIndex = known < 0 ? sources.push(movable(run, job, later.deck, model)) - 1 : known;
    read.push({ ...source, ...later, meshIndex });
  }
  return { sources, target, files: read, targetDeck };
}
