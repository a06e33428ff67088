// From a load history in a CSV file to its rainflow matrix, damage and life.

import { checkNumber, LARGEST, POSITIVE } from "../../base/arguments.ts";
import { InputError } from "../../base/input-error.ts";
import { namesTime, plainSigns } from "../../base/typed-text.ts";
import { counted, listed, quoted } from "../../base/wording.ts";
import type { Columns } from "../../formats/format.ts";
import { readColumns } from "../../formats/open.ts";
import type { NamedFile } from "../../io/inputs.ts";
import { namedFile } from "../../io/inputs.ts";
import type { Run } from "../../io/run.ts";
import { binCycles, CYCLE_VALUES } from "../../kernels/rainflow.ts";
import { inKindOf } from "../methods/arrays.ts";
import { fatiguedamage } from "../methods/damage.ts";
import { checkMaterial, type Material } from "../methods/material.ts";
import { rainflow } from "../methods/rainflow.ts";
import type { SnCurve } from "../methods/sn-curve.ts";
import { readMaterial } from "../read/read-material.ts";
import { readSnCurves } from "../read/read-sn-curves.ts";
import { type HistoryRequest, optionPlace } from "../request.ts";
import { type Analysis, type CountedCycle, type HistoryResult, WORST_COUNT } from "../results.ts";
import { componentOfRows, highestOf } from "./element-fields.ts";

type Curves = NonNullable<HistoryResult["life"]>["curves"];

const comparable = (name: string): string => plainSigns(name).trim().normalize("NFC").toLowerCase();

function chooseColumn(
  run: Run,
  file: NamedFile,
  { heading, columns }: Columns,
  wanted: string | undefined,
): Float64Array {
  const names = heading.filter((cells) => cells.length === columns.length);
  const choices = `Name the load with --column: a number from 1 to ${columns.length}${names.length > 0 ? `, or one of ${listed(names[0].map(quoted), 10)}` : ""}`;
  if (wanted !== undefined) {
    const named = columns.filter((_, at) => names.some((cells) => comparable(cells[at]) === comparable(wanted)));
    const found = new Set([...named, ...columns.filter((_, at) => String(at + 1) === wanted)]);
    if (found.size === 1) return [...found][0];
    throw new InputError(
      file.at,
      `${found.size > 1 ? "more than one column answers" : "no column answers"} to ${quoted(wanted)}`,
      choices,
    );
  }
  const rises = (column: Float64Array): boolean => !column.some((time, at) => time <= column[at - 1]);
  if (columns.length === 1 && columns[0].length > 2 && rises(columns[0])) {
    if (namesTime(heading.at(-1)?.[0] ?? ""))
      throw new InputError(file.at, "the only column with numbers is the time", "Fill in the load beside it");
    run.findings.warn("the only column rises throughout, like a time, but is taken as the load", file.at);
  }
  if (columns.length === 1) return columns[0];
  if (columns.length === 2 && !rises(columns[0]) && rises(columns[1]) && names.some((cells) => namesTime(cells[1])))
    return columns[0];
  if (columns.length > 2 || !rises(columns[0])) {
    const commas = columns.length === 2 ? "; a single column needs decimal points, not commas" : "";
    throw new InputError(
      file.at,
      `there are ${columns.length} columns, and not just a rising time and a load`,
      choices + commas,
    );
  }
  run.findings.note(`${file.path}: the first column is taken as the time, the second as the load`);
  return columns[1];
}

/** None if only counting is asked for. */
async function readCurves(run: Run, request: HistoryRequest, material: Material): Promise<Curves> {
  const { sncurve, basquin, rvalue, fatiguelim } = request;
  let curves: (SnCurve & { rvalue?: number })[];
  if (sncurve !== undefined) curves = await readSnCurves(run, namedFile(sncurve));
  else if (basquin) {
    const { sigmaf, b } = checkMaterial(material, "sigmaf", "b");
    curves = [{ basquin: { sigmaf, b } }];
  } else {
    const idle = (["rvalue", "fatiguelim", "method", "nrepeat", "material", "set"] as const).find(
      (name) => request[name] !== undefined,
    );
    if (idle)
      throw new InputError(
        optionPlace(idle),
        "there is no S-N curve for it to act on",
        "Add --sncurve FILE or --basquin",
      );
    return [];
  }
  if (rvalue !== undefined && curves[0].rvalue !== undefined)
    throw new InputError(optionPlace("rvalue"), `${sncurve} has a column for R already`, "Leave this option out");
  if (fatiguelim && fatiguelim.length !== curves.length)
    throw new InputError(
      optionPlace("fatiguelim"),
      `there are ${counted(fatiguelim.length, "limit")} for ${counted(curves.length, "curve")}`,
      "Give it once for each curve, by rising R",
    );
  if (curves.length === 1 && (request.method ?? "none") === "none") {
    if (request.offset)
      run.findings.warn("--offset does not change the damage unless --method corrects for the mean stress");
    else run.findings.note("the mean stress is ignored; --method corrects for it");
  }
  return curves.map((curve, at) => ({
    ...curve,
    rvalue: curve.rvalue ?? rvalue ?? -1,
    fatiguelim: fatiguelim?.[at] ?? 0,
  }));
}

function worstCycles(cycles: Float64Array, damage: Float64Array | undefined, lines: Int32Array): CountedCycle[] {
  const ranges = componentOfRows(cycles, CYCLE_VALUES, 0);
  return highestOf(damage ?? ranges, WORST_COUNT, (cycle) => -ranges[cycle]).map((cycle) => {
    const [range, mean, count, from, to] = cycles.subarray(CYCLE_VALUES * cycle);
    return { range, mean, count, damage: damage?.[cycle], lines: from < 0 ? undefined : [lines[from], lines[to]] };
  });
}

export async function prepareHistory(run: Run, request: HistoryRequest): Promise<Analysis> {
  const { scale = 1, offset = 0, nrepeat = 1, nrange = 10, nmean = 10, method = "none" } = request;
  checkNumber("scale", scale);
  checkNumber("offset", offset);
  checkNumber("nrepeat", nrepeat, POSITIVE);
  const residue = request.residue ?? (nrepeat > 1 ? "repeat" : "half");
  const material = await readMaterial(run.inputs, request);
  const curves = await readCurves(run, request, material);
  const file = namedFile(request.file);
  const areCounted = /^\d+$/.test(request.column ?? "");
  const table = await readColumns(run.inputs, file, run.findings, { fewest: 1, hasTime: true, areCounted });
  const load = chooseColumn(run, file, table, request.column).map((value) => scale * value + offset);
  const huge = load.findIndex((value) => !(Math.abs(value) <= LARGEST));
  if (huge >= 0)
    throw new InputError(
      { file: file.path, line: table.lines[huge] },
      `the load is ${load[huge]}`,
      "Check the value and --scale",
    );

  return () => {
    const { cycles, rangerange, meanrange, count } = rainflow({ load, nrange, nmean, residue });
    if (cycles.length === 0) run.findings.warn("the load never changes, so it has no cycles", file.at);
    const rows = (matrix: Float64Array): number[][] => inKindOf({ kind: "nested" }, matrix, nmean);
    const total = count.reduce((sum, part) => sum + part, 0);
    const counting = { analysis: "history", samples: load.length, cycles: total, counted: cycles, residue } as const;
    const matrix = { rangerange, meanrange, count: rows(count) };
    if (curves.length === 0) return { ...counting, matrix, worst: worstCycles(cycles, undefined, table.lines) };

    const { damtot, damdistr, warnings } = fatiguedamage({
      cycles,
      sncurve: curves.map(({ rvalue: _, fatiguelim: __, ...curve }) => curve),
      rvalue: curves.map(({ rvalue }) => rvalue),
      fatiguelim: curves.map(({ fatiguelim }) => fatiguelim),
      method,
      params: material,
      nrepeat,
    });
    for (const warning of warnings) run.findings.warn(warning);
    const damage = damdistr as Float64Array;
    const bins = ([low, high]: readonly number[], binCount: number) => ({ low, high, count: binCount });
    const passes = nrepeat / damtot;
    return {
      ...counting,
      matrix: {
        ...matrix,
        damage: rows(binCycles(cycles, CYCLE_VALUES, bins(rangerange, nrange), bins(meanrange, nmean), damage)),
      },
      worst: worstCycles(cycles, damage, table.lines),
      life: {
        curves,
        method: curves.length > 1 ? "none" : method,
        material,
        nrepeat,
        damage: damtot,
        passes,
        cycles: damtot > 0 ? passes * total : Infinity,
      },
    };
  };
}
