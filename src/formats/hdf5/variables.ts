import type { Inputs, NamedFile } from "../../io/inputs.ts";
import type { Hdf5Listing } from "../contents.ts";
import { checkListable, unknownVariable } from "../stored-numbers.ts";
import { sizeOfShape } from "./library/file.ts";
import { absolute, splitAttribute } from "./paths.ts";
import { withHdf5 } from "./source.ts";

export function listHdf5(inputs: Inputs, named: NamedFile): Promise<Hdf5Listing> {
  return withHdf5(inputs, named, ({ file }) => ({
    files: [named.path],
    variables: file.allDatasets().map(({ path, type, shape }) => ({ path, type, shape: [...shape] })),
    attributes: ["/", ...file.allPaths()].flatMap((path) => file.attributeNames(path).map((name) => `${path}@${name}`)),
  }));
}

/** A dataset row by row, or an attribute as PATH@NAME, or one member of a compound as PATH#NAME. */
export function readHdf5Variable(inputs: Inputs, named: NamedFile, path: string): Promise<unknown[]> {
  return withHdf5(inputs, named, ({ file, at }) => {
    const valuesAt = (where: string): unknown[] | undefined => {
      const dataset = file.dataset(absolute(where));
      if (dataset) checkListable(sizeOfShape(dataset.shape), where, at);
      return dataset && file.values(dataset);
    };
    const attribute = splitAttribute(path);
    const values = valuesAt(path) ?? (attribute && file.attribute(...attribute));
    if (values) return values;

    const [owner, member] = path.split("#");
    const rows = (file.dataset(absolute(owner))?.type === "compound" && valuesAt(owner)) as
      | Record<string, unknown>[]
      | false;
    const members = rows ? Object.keys(rows[0] ?? {}) : [];
    if (rows && members.includes(member)) return rows.flatMap((row) => row[member]);
    const known = [
      ...file.allDatasets().map((dataset) => dataset.path),
      ...members.map((name) => `${owner}#${name}`),
      ...(attribute ? file.attributeNames(attribute[0]).map((name) => `${attribute[0]}@${name}`) : []),
    ];
    throw unknownVariable(path, known, at);
  });
}
