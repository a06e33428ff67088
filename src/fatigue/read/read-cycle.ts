// The states of a load cycle, as factors on the load cases.
import { InputError, type Place } from "../../base/input-error.ts";
import { plainNumber, plainSigns } from "../../base/typed-text.ts";
import { counted, quoted } from "../../base/wording.ts";
import { readColumns } from "../../formats/open.ts";
import { namedFile } from "../../io/inputs.ts";
import type { Run } from "../../io/run.ts";
import { type CycleRequest, optionPlace } from "../request.ts";

/** Stresses under such factors can still be squared. */
const LARGEST_FACTOR = 1e30;
const EXAMPLES = `--cycle "1;-1" reverses a load case, and --cycle "0;1" takes it on and off`;

interface State {
  readonly factors: number[];
  readonly at: Place;
}

async function readStates({ inputs, findings }: Run, { files, cycle, cycleFile }: CycleRequest): Promise<State[]> {
  if (cycleFile !== undefined) {
    const file = namedFile(cycleFile);
    const { columns, lines } = await readColumns(inputs, file, findings, { fewest: 1, areCounted: files.length > 1 });
    return Array.from(lines, (line, row) => ({
      factors: columns.map((column) => column[row]),
      at: { file: file.path, line },
    }));
  }
  const at = optionPlace("cycle");
  if (cycle === undefined)
    return files.map((_, state) => ({ factors: files.map((__, file) => Number(file === state)), at }));
  const factorOf = (word: string): number => {
    if (!Number.isNaN(plainNumber(word))) return plainNumber(word);
    throw new InputError(
      at,
      `${quoted(word)} is not a number`,
      "Separate the factors by commas and the states by semicolons",
    );
  };
  return plainSigns(cycle)
    .split(";")
    .map((state) => ({
      factors: state
        .trim()
        .split(/\s*,\s*|\s+/)
        .map(factorOf),
      at,
    }));
}

/** A row of factors for each state. Without any, each file is one state. */
export async function readCycle(run: Run, request: CycleRequest): Promise<number[][]> {
  const states = await readStates(run, request);
  for (const { factors, at } of states) {
    if (factors.length !== request.files.length)
      throw new InputError(
        at,
        `a state has ${counted(factors.length, "factor")} for ${counted(request.files.length, "load case")}`,
        "Give each state one factor for each file",
      );
    if (factors.some((factor) => !(Math.abs(factor) <= LARGEST_FACTOR)))
      throw new InputError(at, `a factor is past ${LARGEST_FACTOR}`, "Correct it");
  }
  if (new Set(states.map(({ factors }) => factors.join())).size < 2)
    throw new InputError(states[0].at, "a cycle needs two or more different states", `Name them: ${EXAMPLES}`);
  return states.map(({ factors }) => factors);
}
