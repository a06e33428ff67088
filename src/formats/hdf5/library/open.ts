// Hdf5File through h5wasm's low-level calls, which copy nothing and make no object for a row.
// They are why its version is pinned.
import type { Metadata } from "h5wasm";
import { integerColumn, realColumn } from "../../../base/column.ts";
import { DamagedFile, InputError } from "../../../base/input-error.ts";
import { grouped } from "../../../base/wording.ts";
import type { InputFile } from "../../../io/file-access.ts";
import type { Hdf5Host, Library } from "../../../io/hdf5-host.ts";
import { reasonOf } from "../../../io/inputs.ts";
import { hdf5Start } from "../../../io/signatures.ts";
import type { NumberArray } from "../../stored-numbers.ts";
import { type Hdf5Dataset, type Hdf5File, type Hyperslab, type MemberColumn, sizeOfShape, wholeOf } from "./file.ts";
import { borrowLibrary, MOUNTED, readerOf, returnLibrary } from "./instances.ts";
import { type Storage, storageAt } from "./object-header.ts";
import {
  hasPointers,
  integerAt,
  isWholeNumber,
  mixesByteOrders,
  numbersIn,
  storedNumber,
  typeName,
  Unsupported,
  valuesAt,
} from "./types.ts";

/** Deflate shrinks data to no less than 1/1032; the rest allows for a second filter. */
const BEST_COMPRESSION = 4096;
/** A dataset of one value may take no space in the file. Up to this size, that is accepted unchecked. */
const UNBACKED_BYTES = 1 << 20;
const LARGEST_BUFFER = 2 ** 30;
const ROWS_AT_ONCE = 1 << 16;
/** In seconds, for as many rows; a sound file takes less than one. */
const PATIENCE = 20;
/** Deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset. */
const LAST_BUILT_IN_FILTER = 6;
const ONE_FILE = "Name that file itself, or copy all into one file with h5repack --merge";

function failure(file: string, what: string, error: unknown): InputError {
  if (error instanceof Unsupported) return new InputError({ file }, `${what} ${error.message}`, error.remedy);
  const trace = reasonOf(error);
  // The library's message is a long trace, whose last "minor" line has the cause.
  const cause = [...trace.matchAll(/minor: (.*)/g)].at(-1)?.[1] ?? trace.split("\n", 1)[0].slice(0, 200);
  return new DamagedFile(file, `${what} cannot be read (${cause.charAt(0).toLowerCase()}${cause.slice(1)})`);
}

interface OpenedFile {
  readonly path: string;
  readonly size: number;
  storageAt(address: number): Storage;
}

class WasmFile implements Hdf5File {
  #pointer = 0;
  #capacity = 0;
  #hasFailed = false;
  #listing: [path: string, isExternal: boolean][] | undefined;
  readonly #storages = new Map<string, Storage>();

  constructor(
    private readonly core: Library,
    private readonly id: bigint,
    private readonly opened: OpenedFile,
    private readonly host: Hdf5Host,
  ) {}

  private get size(): number {
    return this.opened.size;
  }

  #reading<T>(what: string, action: () => T): T {
    try {
      return action();
    } catch (error) {
      this.#hasFailed = true;
      throw failure(this.opened.path, what, error);
    }
  }

  /** Good until the next call into the library, whose memory may grow. */
  get #heap(): DataView {
    return new DataView(this.core.HEAPU8.buffer);
  }

  /** -1 if there is nothing. Asking the library for a path through a missing group would be an error. */
  #kindOf(path: string): number {
    let kind = this.core.H5G_GROUP;
    let reached = "";
    for (const name of path.split("/").filter(Boolean)) {
      reached += `/${name}`;
      if (kind !== this.core.H5G_GROUP) return -1;
      kind = this.core.get_type(this.id, reached);
      if (kind !== this.core.H5G_UDLINK) continue;
      const { filename, obj_path } = this.core.get_external_link(this.id, reached);
      const link = `an external link to ${obj_path} in ${filename}, which is not followed`;
      throw new Unsupported(reached === path ? `is ${link}` : `lies behind ${reached}, ${link}`, ONE_FILE);
    }
    return kind;
  }

  #storageOf(path: string): Storage {
    let storage = this.#storages.get(path);
    if (storage) return storage;
    // A reference to an object is the address of its header.
    const address = Array.from(this.core.create_object_reference(this.id, path));
    storage = this.opened.storageAt(address.reduceRight((sum, byte) => 256 * sum + byte, 0));
    this.#storages.set(path, storage);
    return storage;
  }

  #backedMetadata({ path, shape, chunk }: Hdf5Dataset): Metadata {
    const metadata = this.core.get_dataset_metadata(this.id, path);
    // A source that is missing would be read as zeros, without a word.
    if (metadata.virtual_sources) throw new Unsupported("is a virtual dataset", "Store its values in the file itself");
    if (!chunk && this.#storageOf(path).isExternal)
      throw new Unsupported(
        "has external storage: its values lie in another file",
        "Copy them in with h5repack -l CONTI",
      );
    if (mixesByteOrders(metadata)) throw new Unsupported("mixes byte orders", "Store all its members alike");
    const filters = chunk ? this.core.get_dataset_filters(this.id, path) : [];
    const foreign = filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
    if (foreign) {
      const problem = `is compressed by the filter ${foreign.name || foreign.id}, and only gzip and szip are read`;
      throw new Unsupported(problem, "Convert the file with h5repack -f GZIP=4");
    }
    const bytes = sizeOfShape(shape) * metadata.size;
    if (bytes <= UNBACKED_BYTES + this.size * (filters.length > 0 ? BEST_COMPRESSION : 1)) return metadata;
    throw new Error(`it claims ${grouped(bytes)} bytes, which a file of ${grouped(this.size)} cannot hold`);
  }

  /** Where the one buffer in the library's memory starts, once it is large enough. */
  #reserve(count: number, type: Metadata): number {
    const bytes = count * type.size;
    if (bytes > this.#capacity) {
      this.core._free(this.#pointer);
      this.#pointer = bytes <= LARGEST_BUFFER ? this.core._malloc(bytes) : 0;
      this.#capacity = this.#pointer === 0 ? 0 : bytes;
      if (this.#pointer === 0) throw new Unsupported(`has ${grouped(bytes)} bytes to hold at once`, "Split the model");
    }
    // The library may leave values that were never written as it finds them. As reals they then read as NaN.
    this.core.HEAPU8.fill(typeName(type).startsWith("float") ? 0xff : 0, this.#pointer, this.#pointer + bytes);
    return this.#pointer;
  }

  /** Lists and texts of varying length lie in a heap, and a damaged heap can send the library round for ever. */
  #fetch(count: number, type: Metadata, call: () => void): void {
    if (hasPointers(type)) this.host.withinSeconds(PATIENCE * Math.ceil(count / ROWS_AT_ONCE), call);
    else call();
  }

  /** `use` gets the position of the values in the library's memory. */
  #load<T>(path: string, { start, count }: Hyperslab, type: Metadata, use: (pointer: number) => T): T {
    if (sizeOfShape(count) === 0) return use(0);
    const pointer = this.#reserve(sizeOfShape(count), type);
    const wide = (values: readonly number[]): bigint[] | null => (values.length > 0 ? values.map(BigInt) : null);
    this.#fetch(sizeOfShape(count), type, () =>
      this.core.get_dataset_data(this.id, path, wide(count), wide(start), wide(count.map(() => 1)), BigInt(pointer)),
    );
    const result = use(pointer);
    if (hasPointers(type))
      this.core.reclaim_vlen_memory_count(this.id, path, "", BigInt(pointer), [BigInt(sizeOfShape(count))]);
    return result;
  }

  children(group: string): string[] {
    return this.#reading(group, () =>
      this.#kindOf(group) === this.core.H5G_GROUP ? this.core.get_names(this.id, group, false) : [],
    );
  }

  dataset(path: string): Hdf5Dataset | undefined {
    return this.#reading(path, () => {
      if (this.#kindOf(path) !== this.core.H5G_DATASET) return undefined;
      const metadata = this.core.get_dataset_metadata(this.id, path);
      return { path, type: typeName(metadata), shape: metadata.shape ?? [0], chunk: metadata.chunks ?? undefined };
    });
  }

  #paths(areExternal: boolean): string[] {
    const { core, id } = this;
    this.#listing ??= this.#reading("the list of datasets", () =>
      core.get_names(id, "/", true).map((name) => [`/${name}`, core.get_type(id, `/${name}`) === core.H5G_UDLINK]),
    );
    return this.#listing.flatMap(([path, isExternal]) => (isExternal === areExternal ? path : []));
  }

  allPaths(): string[] {
    return this.#paths(false);
  }

  externalLinks(): string[] {
    return this.#paths(true);
  }

  fillValue({ path }: Hdf5Dataset): number {
    return this.#reading(path, () => {
      const { fill } = this.#storageOf(path);
      return fill ? storedNumber(fill, this.core.get_dataset_metadata(this.id, path)) : 0;
    });
  }

  allDatasets(): Hdf5Dataset[] {
    return this.allPaths().flatMap((path) => this.dataset(path) ?? []);
  }

  attributeNames(path: string): string[] {
    return this.#reading(`the attributes of ${path}`, () => {
      const kind = this.#kindOf(path);
      return kind === this.core.H5G_GROUP || kind === this.core.H5G_DATASET
        ? this.core.get_attribute_names(this.id, path)
        : [];
    });
  }

  attribute(path: string, name: string): unknown[] | undefined {
    if (!this.attributeNames(path).includes(name)) return undefined;
    return this.#reading(`${path}@${name}`, () => {
      const metadata = this.core.get_attribute_metadata(this.id, path, name);
      if (metadata.total_size * metadata.size > this.size) throw new Error("it claims to be larger than the file");
      if (metadata.total_size === 0) return [];
      if (mixesByteOrders(metadata)) throw new Unsupported("mixes byte orders", "Store all its members alike");
      const pointer = this.#reserve(metadata.total_size, metadata);
      this.#fetch(metadata.total_size, metadata, () =>
        this.core.get_attribute_data(this.id, path, name, BigInt(pointer)),
      );
      const values = valuesAt(this.#heap, pointer, metadata.total_size, metadata);
      if (hasPointers(metadata)) this.core.reclaim_vlen_memory(this.id, path, name, BigInt(pointer));
      return values;
    });
  }

  values(dataset: Hdf5Dataset): unknown[] {
    return this.#reading(dataset.path, () => {
      const metadata = this.#backedMetadata(dataset);
      return this.#load(dataset.path, wholeOf(dataset), metadata, (pointer) =>
        valuesAt(this.#heap, pointer, sizeOfShape(dataset.shape), metadata),
      );
    });
  }

  numbers(dataset: Hdf5Dataset): NumberArray {
    return this.slab(dataset, wholeOf(dataset)).slice();
  }

  slab(dataset: Hdf5Dataset, slab: Hyperslab): NumberArray {
    return this.#reading(dataset.path, () =>
      this.#load(dataset.path, slab, this.#backedMetadata(dataset), (pointer) =>
        numbersIn(this.core.HEAPU8, dataset.type, pointer, sizeOfShape(slab.count)),
      ),
    );
  }

  integerMembers(dataset: Hdf5Dataset, names: readonly string[]): MemberColumn[] {
    const { path, shape } = dataset;
    return this.#reading(path, () => {
      const metadata = this.#backedMetadata(dataset);
      const columns = names.map((name) => {
        const member = metadata.compound_type?.members.find((each) => each.name === name);
        if (!member || !isWholeNumber(member.vlen_type ?? member))
          throw new Unsupported(`has no integers named ${name}`, "Export the file again");
        const starts = integerColumn();
        starts.push(0);
        return { member, starts, values: realColumn() };
      });
      const takeRows = (pointer: number, rows: number): void => {
        const heap = this.#heap;
        for (const { member, starts, values } of columns) {
          const item = member.vlen_type ?? member;
          for (let row = 0, at = pointer + member.offset; row < rows; row++, at += metadata.size) {
            // A list is stored as its length and a pointer.
            const length = member.vlen_type ? heap.getUint32(at, true) : 1;
            const itemsAt = member.vlen_type ? heap.getUint32(at + 4, true) : at;
            if (values.length + length > UNBACKED_BYTES + this.size * 8)
              throw new Error("its lists are longer than the file");
            for (let index = 0; index < length; index++)
              values.push(integerAt(heap, itemsAt + index * item.size, item));
            starts.push(values.length);
          }
        }
      };
      for (let first = 0; first < shape[0]; first += ROWS_AT_ONCE) {
        const count = shape.with(0, Math.min(ROWS_AT_ONCE, shape[0] - first));
        const start = shape.map(() => 0).with(0, first);
        this.#load(path, { start, count }, metadata, (pointer) => takeRows(pointer, sizeOfShape(count)));
      }
      return columns.map(({ starts, values }) => ({ starts: starts.view(), values: values.view() }));
    });
  }

  close(): void {
    if (this.#hasFailed) return;
    try {
      this.core._free(this.#pointer);
      this.core.close_file(this.id);
      returnLibrary(this.core);
    } catch {
      // Nothing was written, so a failure here loses nothing but the instance.
    }
  }
}

/** The caller closes `file`, after the result. */
export async function openHdf5(path: string, file: InputFile, host: Hdf5Host): Promise<Hdf5File> {
  const [read, base = 0] = [await readerOf(file), await hdf5Start(file)];
  const opened = { path, size: file.size, storageAt: (address: number) => storageAt(read, base, address) };
  const core = await borrowLibrary(host, read, file.size);
  try {
    return new WasmFile(core, core.open(MOUNTED, core.H5F_ACC_RDONLY, false, -1, -1), opened, host);
  } catch (error) {
    throw failure(path, "its header", error);
  }
}
