// The variables of a binary file by folder. A run of numbered states is shown once, as the pattern that names it.

import { inNumericOrder, NUMBER_IN_NAME } from "../base/numbered-names.ts";
import { alignRows, counted, grouped } from "../base/wording.ts";
import { folderOf, nameOf } from "../io/paths.ts";
import type { FoundCurves, VariableListing } from "./contents.ts";
import { curveRows } from "./curve-survey.ts";

type Variable = VariableListing["variables"][number];

/** Fewer, such as Layer1 and Layer2, are more likely different things than steps. */
const SHORTEST_RUN = 4;
const LINE_WIDTH = 100;

const withStar = (name: string): string => name.replace(NUMBER_IN_NAME, "*");

/** For each path its pattern, and for each pattern that ends in * the names that it stands for. */
function foldRuns(paths: readonly string[]): { patterns: string[]; runs: Map<string, Set<string>> } {
  const names = paths.map((path) => path.split("/").slice(1));
  const patterns = paths.map(() => "");
  const runs = new Map<string, Set<string>>();
  for (let depth = 0; names.some((each) => each.length > depth); depth++) {
    const deeper = Array.from(names.keys()).filter((index) => names[index].length > depth);
    const starred = (index: number): string => `${patterns[index]}/${withStar(names[index][depth])}`;
    for (const index of deeper)
      runs.set(starred(index), (runs.get(starred(index)) ?? new Set()).add(names[index][depth]));
    for (const index of deeper) {
      const isRun = (runs.get(starred(index))?.size ?? 0) >= SHORTEST_RUN;
      patterns[index] = isRun ? starred(index) : `${patterns[index]}/${names[index][depth]}`;
    }
  }
  return { patterns, runs: new Map([...runs].filter(([, run]) => run.size >= SHORTEST_RUN)) };
}

function wrapped(words: readonly string[]): string[] {
  const lines: string[] = [];
  for (const word of words) {
    if (lines.length > 0 && lines[lines.length - 1].length + word.length < LINE_WIDTH)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(`  ${word}`);
  }
  return lines;
}

function formOf(variables: readonly Variable[]): string[] {
  const types = new Set(variables.map(({ type }) => type));
  const shapes = new Set(variables.map(({ shape }) => shape.map(grouped).join(" x ") || "1"));
  return [[...types].join("/"), shapes.size > 2 ? "of several sizes" : [...shapes].join(" or ")];
}

/** `attributes` are given as PATH@NAME. */
function describeTree(variables: readonly Variable[], attributes: readonly string[]): string[] {
  const owned = attributes.map((each) => [each.slice(0, each.lastIndexOf("@")), each.slice(each.lastIndexOf("@"))]);
  const { patterns, runs } = foldRuns([...variables.map(({ path }) => path), ...owned.map(([owner]) => owner)]);
  const folders = new Map<string, { variables: Map<string, Variable[]>; attributes: Set<string> }>();
  const folderAt = (path: string) => {
    const folder = folders.get(path) ?? { variables: new Map<string, Variable[]>(), attributes: new Set<string>() };
    folders.set(path, folder);
    return folder;
  };
  const parentOf = (path: string): string => folderOf(path).slice(0, -1) || "/";
  variables.forEach((variable, index) => {
    const alike = folderAt(parentOf(patterns[index])).variables;
    if (!alike.get(patterns[index])?.push(variable)) alike.set(patterns[index], [variable]);
  });
  owned.forEach(([, name], index) => {
    const owner = patterns[variables.length + index];
    const isVariable = folders.get(parentOf(owner))?.variables.has(owner);
    folderAt(isVariable ? parentOf(owner) : owner).attributes.add(isVariable ? nameOf(owner) + name : name);
  });
  const extentOf = (pattern: string): string => {
    const run = [...runs].findLast(([start]) => `${pattern}/`.startsWith(`${start}/`))?.[1];
    const names = inNumericOrder([...(run ?? [])]);
    return run ? `  (${counted(names.length, "name")}, ${names[0]} to ${names.at(-1)})` : "";
  };
  return [...folders.keys()].sort().flatMap((path) => {
    const folder = folderAt(path);
    const rows = Array.from(folder.variables, ([pattern, alike]) => {
      const [type, shape] = formOf(alike);
      return [nameOf(pattern), type, shape + (runs.has(pattern) ? extentOf(pattern) : "")];
    });
    const width = rows.reduce((most, [name]) => Math.max(most, name.length), 24);
    return [
      path + extentOf(path),
      ...rows.map(([name, type, shape]) => `  ${name.padEnd(width)}  ${type.padEnd(8)}  ${shape}`),
      ...wrapped([...folder.attributes]),
    ];
  });
}

/** The lines that `meshferry inspect` prints for a file of named variables. */
export function describeVariables(
  format: string,
  { variables, attributes = [], curves, whyNoCurves, notes }: VariableListing & FoundCurves & { attributes?: string[] },
): string[] {
  const rows = alignRows([
    ["Format", format],
    ["Variables", grouped(variables.length)],
    ...(curves ? curveRows(curves) : [["Temperature", `none that a job would read: ${whyNoCurves}`] as const]),
    ...notes.map((note, index) => [index === 0 ? "Read so" : "", note] as const),
  ]);
  return [...rows, "", ...describeTree(variables, attributes)];
}
