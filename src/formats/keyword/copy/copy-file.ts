// One file of the copy, in the packing and with the line ends of the original.
import type { Findings } from "../../../base/findings.ts";
import { bytesAt, ChunkReader, type Chunks, chunksOf } from "../../../io/chunks.ts";
import type { InputFile } from "../../../io/file-access.ts";
import { gunzipped } from "../../../io/gzip.ts";
import type { Write } from "../../../io/outputs.ts";
import { recodedToUtf8, utf16Encoding } from "../../../io/recode.ts";
import { asText } from "../../../io/text.ts";
import { type Edits, splice } from "./splice.ts";

export const CHUNK_BYTES = 1 << 20;
const HEAD_BYTES = 1 << 16;

export async function copyBytes(file: InputFile, write: Write): Promise<void> {
  for await (const chunk of chunksOf(file, CHUNK_BYTES)) await write(chunk);
}

async function packing(write: Write, produce: (write: Write) => Promise<void>): Promise<void> {
  const { Gzip } = await import("fflate/browser");
  const packed: Uint8Array[] = [];
  // Without a date, the bytes are the same each time.
  const gzip = new Gzip({ level: 1, mtime: 0 }, (bytes) => packed.push(bytes));
  const push = async (bytes: Uint8Array, isLast = false): Promise<void> => {
    gzip.push(new Uint8Array(bytes), isLast);
    for (const piece of packed.splice(0)) await write(piece);
  };
  await produce(push);
  await push(new Uint8Array(0), true);
}

/** `editsFor` may write whole lines between its edits. It is told whether the file's lines end with a return. */
export async function copyEdited(
  { path, file }: { readonly path: string; readonly file: InputFile },
  editsFor: (write: Write, hasReturns: boolean) => AsyncIterator<Edits>,
  write: Write,
  findings: Findings,
): Promise<void> {
  const [first, second] = await bytesAt(file, 0, 2);
  const isPacked = first === 0x1f && second === 0x8b;
  const unpacked = (): Chunks => (isPacked ? gunzipped(path, file) : chunksOf(file, CHUNK_BYTES));
  const encoding = utf16Encoding(await new ChunkReader(unpacked()).peek(4));
  if (encoding) findings.note(`${path} is in UTF-16, and its copy in UTF-8`);
  const open = (): Chunks => (encoding ? recodedToUtf8(unpacked(), encoding) : unpacked());
  const head = await new ChunkReader(open()).peek(HEAD_BYTES);
  const hasReturns = head[head.indexOf(10) - 1] === 13;
  const text = {
    open,
    hasLoneReturns: !(await asText(path, file)).plain,
    returns: hasReturns ? "new lines" : "none",
  } as const;
  const produce = (into: Write): Promise<void> => splice(text, editsFor(into, hasReturns), into);
  await (isPacked ? packing(write, produce) : produce(write));
}
