// The first bytes of the binary formats. They stand below formats/, since the text reader names a binary file that it is given.
import { bytesAt } from "./chunks.ts";
import type { InputFile } from "./file-access.ts";

const HDF5_SIGNATURE = [0x89, 0x48, 0x44, 0x46, 0x0d, 0x0a, 0x1a, 0x0a];
const SMALLEST_USER_BLOCK = 512;
const LSDA_TABLE_POINTER = 7;

/** LSDA has no signature: it is known by a sane header, followed by the pointer to the first symbol table. */
export async function isLsda(file: InputFile): Promise<boolean> {
  const [headerSize, lengthWidth, offsetWidth, commandWidth, typeWidth, order, floats] = await bytesAt(file, 0, 8);
  const widths = [lengthWidth, offsetWidth, commandWidth, typeWidth];
  if (!(headerSize >= 8 && order <= 1 && floats === 0 && widths.every((width) => [1, 2, 4, 8].includes(width)))) {
    return false;
  }
  const command = await bytesAt(file, headerSize + lengthWidth, commandWidth);
  // A file that ends here is LSDA that was cut off, and its reader says so.
  return command.length < commandWidth || command[order === 1 ? 0 : commandWidth - 1] === LSDA_TABLE_POINTER;
}

/** The signature stands at the start, or after a user block of 512, 1024, 2048, ... bytes. */
export async function hdf5Start(file: InputFile): Promise<number | undefined> {
  for (let position = 0; position < file.size; position = Math.max(SMALLEST_USER_BLOCK, 2 * position)) {
    const bytes = await bytesAt(file, position, HDF5_SIGNATURE.length);
    if (HDF5_SIGNATURE.every((byte, at) => bytes[at] === byte)) return position;
  }
  return undefined;
}

export const isHdf5 = async (file: InputFile): Promise<boolean> => (await hdf5Start(file)) !== undefined;
