import { DamagedFile, InputError } from "../../base/input-error.ts";
import { grouped, quoted } from "../../base/wording.ts";
import type { InputFile } from "../../io/file-access.ts";
import { isLsda } from "../../io/signatures.ts";
import type { StoredArray } from "../stored-numbers.ts";
import { byteCount, Command, resolved, TYPE_BY_ID, TYPES, type TypeName } from "./records.ts";

/** What a symbol table says of a variable. */
export interface LsdaEntry {
  readonly member: Member;
  readonly name: string;
  readonly type: TypeName;
  readonly offset: number;
  readonly count: number;
}

/** No solver comes near these, and they keep a damaged length from taking the memory. */
const LONGEST_PATH = 4096;
const LONGEST_RECORD = 2 ** 31 - 1;

const latin1 = new TextDecoder("latin1");

/** One LSDA file. Its offsets count from its own first byte. */
export class Member {
  /** Bytes after the last symbol table, which a run that is going on, or was killed, leaves behind. */
  unlistedBytes = 0;
  readonly #start: number;
  readonly #width: { length: number; offset: number; command: number; type: number };
  /** The bytes of a record's length and command. */
  readonly #frame: number;
  readonly #littleEndian: boolean;

  private constructor(
    readonly path: string,
    private readonly file: InputFile,
    [start, length, offset, command, type, order]: Uint8Array,
  ) {
    this.#start = start;
    this.#width = { length, offset, command, type };
    this.#frame = length + command;
    this.#littleEndian = order === 1;
  }

  static async of(path: string, file: InputFile): Promise<Member> {
    if (!(await isLsda(file))) {
      const problem = "this is no LSDA (binout) file, or its start is damaged or encrypted";
      throw new InputError({ file: path }, problem, "Check the path, or copy the file again");
    }
    const header = new Uint8Array(8);
    await file.read(header, 0);
    return new Member(path, file, header);
  }

  damaged(cause: string): DamagedFile {
    return new DamagedFile(this.path, cause);
  }

  async #take(position: number, count: number): Promise<Uint8Array<ArrayBuffer>> {
    if (position + count <= this.file.size && count <= LONGEST_RECORD) {
      const bytes = new Uint8Array(count);
      if ((await this.file.read(bytes, position)) === count) return bytes;
    }
    throw this.damaged(
      `it has ${grouped(this.file.size)} bytes, but a record reaches to byte ${grouped(position + count)}`,
    );
  }

  #number(bytes: Uint8Array, at: number, width: number): number {
    let value = 0;
    for (let byte = 0; byte < width; byte++)
      value = 256 * value + bytes[at + (this.#littleEndian ? width - 1 - byte : byte)];
    return value;
  }

  #frameAt(bytes: Uint8Array, at: number): { length: number; command: number } {
    const width = this.#width;
    return {
      length: this.#number(bytes, at, width.length),
      command: this.#number(bytes, at + width.length, width.command),
    };
  }

  #entryIn(body: Uint8Array): LsdaEntry | undefined {
    const width = this.#width;
    const nameEnd = body.length - width.type - width.offset - width.length;
    const type = TYPE_BY_ID.get(this.#number(body, nameEnd, width.type));
    if (nameEnd < 1 || nameEnd > 255 || !type) return undefined;
    const offset = this.#number(body, nameEnd + width.type, width.offset);
    const count = this.#number(body, body.length - width.length, width.length);
    if (offset + byteCount({ type, count }) > this.file.size) return undefined;
    return { member: this, name: latin1.decode(body.subarray(0, nameEnd)), type, offset, count };
  }

  /** Returns where the next table is, and the folder that is current at the end. */
  #readTable(table: Uint8Array, position: number, start: string, entries: Map<string, LsdaEntry>): [number, string] {
    let folder = start;
    for (let at = this.#frame; ; ) {
      const broken = (): InputError => this.damaged(`the symbol table breaks off at byte ${grouped(position + at)}`);
      const { length, command } = this.#frameAt(table, at);
      if (!(length >= this.#frame && at + length <= table.length)) throw broken();
      const body = table.subarray(at + this.#frame, at + length);
      if (command === Command.endTable && body.length === this.#width.offset) {
        return [this.#number(body, 0, body.length), folder];
      }
      if (command === Command.folder && body.length + folder.length <= LONGEST_PATH) {
        folder = resolved(folder, latin1.decode(body));
      } else if (command === Command.variable) {
        const entry = this.#entryIn(body);
        if (!entry) throw broken();
        entries.set(`${folder}/${entry.name}`, entry);
      } else if (command !== Command.filler) throw broken();
      at += length;
    }
  }

  /** Follows the chain of symbol tables. A later entry replaces an earlier one. */
  async addEntriesTo(entries: Map<string, LsdaEntry>): Promise<void> {
    const pointerAt = this.#start + this.#frame;
    let position = this.#number(await this.#take(pointerAt, this.#width.offset), 0, this.#width.offset);
    let reached = pointerAt + this.#width.offset;
    // Even an empty file changes into the root folder.
    if (position === 0 && this.file.size > reached + this.#frame + 1) throw this.damaged("it has no symbol table");
    for (let folder = ""; position !== 0; ) {
      if (position < reached) throw this.damaged("its symbol tables run in a circle");
      const { length, command } = this.#frameAt(await this.#take(position, this.#frame), 0);
      if (command !== Command.beginTable) throw this.damaged(`there is no symbol table at byte ${grouped(position)}`);
      reached = position + length;
      this.unlistedBytes = this.file.size - reached;
      [position, folder] = this.#readTable(await this.#take(position, length), position, folder, entries);
    }
  }

  async values(entry: LsdaEntry): Promise<StoredArray> {
    const { id, Values } = TYPES[entry.type];
    const nameAt = this.#frame + this.#width.type + 1;
    const head = await this.#take(entry.offset, nameAt + entry.name.length);
    const { length, command } = this.#frameAt(head, 0);
    const agrees =
      command === Command.data &&
      length === head.length + byteCount(entry) &&
      this.#number(head, this.#frame, this.#width.type) === id &&
      latin1.decode(head.subarray(nameAt)) === entry.name;
    if (!agrees) {
      throw this.damaged(
        `the record of ${quoted(entry.name)} at byte ${grouped(entry.offset)} disagrees with the symbol table`,
      );
    }
    const bytes = await this.#take(entry.offset + head.length, byteCount(entry));
    if (this.#littleEndian) return new Values(bytes.buffer);
    // Reversing all bytes turns each value round, and their order too.
    return new Values(bytes.reverse().buffer).reverse();
  }
}
