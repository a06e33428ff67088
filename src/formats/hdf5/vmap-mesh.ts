import { integerColumn } from "../../base/column.ts";
import { InputError } from "../../base/input-error.ts";
import { counted, listed, quoted } from "../../base/wording.ts";
import { IdIndex } from "../../kernels/id-index.ts";
import { checkCount, checkedIds, indexOfDistinct, joinedIds } from "../stored-numbers.ts";
import { sizeOfShape } from "./library/file.ts";
import { type Hdf5Mesh, missingNode, shellMesh } from "./shell-mesh.ts";
import type { Hdf5Source } from "./source.ts";
import { baseUnit, offsetsApart, readVmapParts, systemTable, type VmapPart, vmapDataset } from "./vmap-parts.ts";

interface ElementType {
  readonly name: string;
  /** 0 for what is no shell. */
  readonly cornerCount: number;
  leftOut: number;
}

const CORNERS_BY_SHAPE: Record<number, number | undefined> = { 5: 3, 7: 3, 8: 4, 9: 4 };
const AXISYMMETRIC = 4;

function readElementTypes(source: Hdf5Source, root: string): Map<unknown, ElementType> {
  return new Map(
    systemTable(source, root, "ELEMENTTYPES").map((row) => {
      const name = String(row.myTypeName);
      const byName = /TRIA(NGLE)?_?\d/i.test(name) ? 3 : /QUAD_?\d/i.test(name) ? 4 : 0;
      const cornerCount = row.myDimension === AXISYMMETRIC ? 0 : (CORNERS_BY_SHAPE[Number(row.myShapeType)] ?? byName);
      return [row.myIdentifier, { name, cornerCount, leftOut: 0 }];
    }),
  );
}

/** The corners are node ids, with the part's offset. */
function readShells(
  source: Hdf5Source,
  root: string,
  part: VmapPart,
  types: Map<unknown, ElementType>,
): { ids: Int32Array; corners: Int32Array } {
  const { file, at } = source;
  const dataset = vmapDataset(source, `${root}/GEOMETRY/${part.name}/ELEMENTS/MYELEMENTS`);
  checkCount(sizeOfShape(dataset.shape), "elements", at);
  const [identifiers, typeIds, nodes] = file.integerMembers(dataset, [
    "myIdentifier",
    "myElementType",
    "myConnectivity",
  ]);
  const allIds = checkedIds(identifiers.values, dataset.path, at);
  indexOfDistinct(allIds, dataset.path, at);
  const nodeIndex = new IdIndex(part.nodeIds);
  const [ids, corners] = [integerColumn(), integerColumn()];
  for (let row = 0; row < allIds.length; row++) {
    const type = types.get(typeIds.values[row]);
    if (!type || nodes.starts[row + 1] - nodes.starts[row] < type.cornerCount) {
      const fault = type
        ? `too few nodes for ${type.name}`
        : `the type ${typeIds.values[row]}, which ELEMENTTYPES lacks`;
      throw new InputError(at, `element ${allIds[row]} of part ${part.name} has ${fault}`, "Export the file again");
    }
    if (type.cornerCount === 0) {
      type.leftOut++;
      continue;
    }
    ids.push(allIds[row]);
    for (let corner = 0; corner < 4; corner++) {
      const nodeId = nodes.values[nodes.starts[row] + Math.min(corner, type.cornerCount - 1)];
      if (nodeIndex.find(nodeId) < 0) throw missingNode(allIds[row], nodeId, at);
      corners.push(nodeId + part.nodeOffset);
    }
  }
  return { ids: ids.view(), corners: corners.view() };
}

function partIdsOf({ at, findings }: Hdf5Source, parts: readonly VmapPart[]): number[] {
  if (parts.every(({ name }) => /^[1-9]\d{0,8}$/.test(name))) return parts.map(({ name }) => Number(name));
  findings.note(
    `${at.file}: the parts are numbered ${listed(
      parts.map(({ name }, part) => `${part + 1} for ${quoted(name)}`),
      20,
    )}`,
  );
  return parts.map((_, part) => part + 1);
}

export function readVmapMesh(source: Hdf5Source, root: string): Hdf5Mesh {
  const { file, at, findings } = source;
  const { parts, xyz } = readVmapParts(source, root);
  const types = readElementTypes(source, root);
  const shells = parts.map((part) => readShells(source, root, part, types));
  for (const { name, leftOut } of types.values()) {
    if (leftOut > 0)
      findings.warn(`left out, since only shells are read: ${counted(leftOut, "element")} of type ${name}`, at);
  }
  const length = baseUnit(source, root, "LENGTH");
  if (length)
    findings.note(`${at.file}: the file declares lengths in ${quoted(length.symbol)}; they are used as they stand`);

  const idsByPart = shells.map(({ ids }) => ids);
  const storedIds = joinedIds(idsByPart);
  checkCount(storedIds.length, "elements", at);
  let repeats = false;
  new IdIndex(storedIds, () => {
    repeats = true;
  });
  const offsets = repeats ? offsetsApart(source, "element", idsByPart) : [];
  const elementIds = joinedIds(idsByPart.map((ids, part) => ids.map((id) => id + (offsets[part] ?? 0))));

  const nodeIds = joinedIds(parts.map(({ nodeIds, nodeOffset }) => nodeIds.map((id) => id + nodeOffset)));
  const nodeIndex = new IdIndex(nodeIds);
  const corners = joinedIds(shells.map((part) => part.corners)).map((id) => nodeIndex.find(id));
  const numbers = partIdsOf(source, parts);
  const partIds = joinedIds(idsByPart.map((ids, part) => ids.map(() => numbers[part])));
  const titleOf = ({ name }: VmapPart): string =>
    String(file.attribute(`${root}/GEOMETRY/${name}`, "MYNAME")?.[0] ?? name).trim();
  return {
    mesh: shellMesh({ nodeIds, xyz, elementIds, partIds, corners }, at),
    partTitles: new Map(parts.map((part, position) => [numbers[position], titleOf(part)])),
  };
}
