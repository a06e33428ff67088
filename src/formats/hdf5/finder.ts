// Finds the datasets of a file with no known layout: where the user says, or else by name and shape.
import { InputError } from "../../base/input-error.ts";
import { listed } from "../../base/wording.ts";
import { unknownVariable } from "../stored-numbers.ts";
import type { Hdf5Dataset } from "./library/file.ts";
import { absolute, type GivenPath } from "./paths.ts";
import type { Hdf5Source } from "./source.ts";

export interface WantedDataset {
  readonly key: string;
  /** For messages: "one id for each node". */
  readonly needs: string;
  /** Tried on `plainName`. */
  readonly name: RegExp;
  fits(dataset: Hdf5Dataset): boolean;
}

export const isInteger = ({ type }: Hdf5Dataset): boolean => /^u?int/.test(type);
export const isNumeric = ({ type }: Hdf5Dataset): boolean => /^(u?int|float)/.test(type);
/** (n), (n, 1) and (1, n) alike. */
export const isVector = ({ shape }: Hdf5Dataset): boolean => shape.filter((length) => length !== 1).length <= 1;
export const described = ({ path, type, shape }: Hdf5Dataset): string =>
  `${path} (${type}, ${shape.join(" x ") || "scalar"})`;

/** The last two names of a path, in lower case and with letters alone: "/A/Mesh/Node_IDs" is "mesh/nodeids". */
export function plainName(path: string): string {
  return path
    .toLowerCase()
    .split("/")
    .slice(-2)
    .join("/")
    .replace(/[^a-z/]/g, "");
}

export const hasWidth = ({ shape }: Hdf5Dataset, widths: number[]): boolean =>
  shape.length === 2 && shape.some((length) => widths.includes(length));

export const COORDINATES: WantedDataset = {
  key: "HDF5_Coordinates",
  needs: "three coordinates for each node",
  name: /(coord|koord|xyz|position)[a-z]*$|\/(points|nodes|vertices)$/,
  fits: (dataset) => hasWidth(dataset, [3]),
};

export function idName(owners: string): string {
  return `(${owners})s?/?(id|label|number|no|num|identifier|tag)s?$`;
}

export class Finder {
  #all: Hdf5Dataset[] | undefined;

  constructor(readonly source: Hdf5Source) {}

  get all(): Hdf5Dataset[] {
    this.#all ??= this.source.file.allDatasets();
    return this.#all;
  }

  unknown({ value, at }: GivenPath): InputError {
    return unknownVariable(
      value,
      this.all.map(({ path }) => path),
      at,
    );
  }

  /** What is wanted may lie in another file, and asking for the link says so. */
  #refuseLinks(mayHold: (path: string) => boolean): void {
    const { file } = this.source;
    for (const link of file.externalLinks().filter(mayHold)) file.dataset(link);
  }

  named(name: RegExp): Hdf5Dataset[] {
    const found = this.all.filter(({ path }) => name.test(plainName(path)));
    if (found.length === 0) this.#refuseLinks((path) => name.test(plainName(path)));
    return found;
  }

  /** The one candidate, which is noted, or undefined if there is none. */
  only(key: string, candidates: readonly string[]): string | undefined {
    const { at, findings } = this.source;
    if (candidates.length > 1) {
      throw new InputError(at, `${key} could be any of ${listed(candidates, 12)}`, `Set ${key} to the right one`);
    }
    if (candidates.length === 1) findings.note(`${at.file}: ${key} = ${candidates[0]}, found by name and shape`);
    return candidates[0];
  }

  notFound(key: string, needs: string, candidates: readonly Hdf5Dataset[]): InputError {
    const others = candidates.length > 0 ? `; the candidates are ${listed(candidates.map(described), 12)}` : "";
    const links = this.source.file.externalLinks();
    const unseen = links.length > 0 ? `; the external links ${listed(links)} are not followed` : "";
    const problem = `no dataset has the name and shape for ${needs}${others}${unseen}`;
    return new InputError(this.source.at, problem, `Set ${key}; meshferry inspect lists what the file holds`);
  }

  /** Undefined only if nothing even has a suitable name. */
  optional({ key, needs, name, fits }: WantedDataset, given: GivenPath | undefined): Hdf5Dataset | undefined {
    if (given) {
      const dataset = this.source.file.dataset(absolute(given.value));
      if (!dataset) throw this.unknown(given);
      if (isNumeric(dataset) && fits(dataset)) return dataset;
      throw new InputError(given.at, `${described(dataset)} does not hold ${needs}`, `Check ${key}`);
    }
    const named = this.named(name).filter(isNumeric);
    const fitting = named.filter(fits);
    const path = this.only(
      key,
      fitting.map((dataset) => dataset.path),
    );
    if (path === undefined && named.some(isInteger)) throw this.notFound(key, needs, named);
    return fitting[0];
  }

  required(wanted: WantedDataset, given: GivenPath | undefined): Hdf5Dataset {
    const dataset = this.optional(wanted, given);
    if (dataset) return dataset;
    throw this.notFound(
      wanted.key,
      wanted.needs,
      this.all.filter((each) => isNumeric(each) && wanted.fits(each)),
    );
  }
}
