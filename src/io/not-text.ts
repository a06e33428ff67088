// Says what a file is that was named in place of a text.
import { InputError } from "../base/input-error.ts";
import type { InputFile } from "./file-access.ts";
import { isHdf5, isLsda } from "./signatures.ts";

const AS_CSV = "Save the sheet as CSV";
const UNPACK = "Unpack it first; of packed files, only gzip is read";
const AS_TEXT = "Save it as plain text";

/** Patterns for a file's first bytes in hexadecimal. */
const KINDS: readonly [signature: RegExp, what: string, remedy: string][] = [
  [/^504b0304(..)*?(786c2f|7370726561647368656574)/, "a spreadsheet (xlsx or ods)", AS_CSV],
  [/^504b0304(..)*?776f72642f/, "a Word document", AS_TEXT],
  [/^504b0304/, "a zip archive", `${UNPACK}. If it is a spreadsheet, save the sheet as CSV`],
  [/^d0cf11e0/, "an Office file (xls or doc)", `${AS_CSV}, or the document as plain text`],
  [/^7b5c727466/, "rich text (RTF)", AS_TEXT],
  [/^255044462d/, "a PDF document", AS_TEXT],
  [/^.{514}7573746172(00|20)/, "a tar archive", "Unpack it first"],
  [/^1f8b08/, "another gzip file", "Unpack it once"],
  [/^425a683.314159/, "packed with bzip2", UNPACK],
  [/^fd377a585a00/, "packed with xz", UNPACK],
  [/^28b52ffd/, "packed with zstd", UNPACK],
  [/^377abcaf271c/, "a 7z archive", UNPACK],
  [/^(fffe0000|0000feff)/, "text in UTF-32", "Save it as UTF-8"],
];

function inMemory(bytes: Uint8Array): InputFile {
  return {
    size: bytes.length,
    close: async () => {},
    async read(into, position) {
      const piece = bytes.subarray(position, position + into.length);
      into.set(piece);
      return piece.length;
    },
  };
}

/** `head` is the start of the content, as it was before any recoding. */
export async function notText(path: string, head: Uint8Array, isPacked: boolean): Promise<InputError> {
  const subject = isPacked ? "the content of this gzip file" : "this";
  const refusal = (what: string, remedy: string): InputError =>
    new InputError({ file: path }, `${subject} is ${what}, where text is needed`, remedy);
  const hex = Array.from(head.subarray(0, 1 << 13), (byte) => byte.toString(16).padStart(2, "0")).join("");
  const kind = KINDS.find(([signature]) => signature.test(hex));
  if (kind) return refusal(kind[1], kind[2]);
  const format = (await isHdf5(inMemory(head))) ? "HDF5" : (await isLsda(inMemory(head))) ? "LSDA" : undefined;
  if (format && isPacked) return refusal(`a binary file (${format})`, `Unpack it: ${format} is read only as it stands`);
  return refusal(`a binary file${format ? ` (${format})` : ""}`, "Check the path, or export it as text");
}
