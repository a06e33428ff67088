// Material constants: lines of KEY = VALUE, from a file and from --set.
import { ArgumentError, checkNumber } from "../../base/arguments.ts";
import { InputError } from "../../base/input-error.ts";
import { type Line, linesOf } from "../../base/typed-text.ts";
import { parseNumber, plainValue, unquoted } from "../../base/typed-values.ts";
import { quoted } from "../../base/wording.ts";
import type { Inputs } from "../../io/inputs.ts";
import { namedFile } from "../../io/inputs.ts";
import { readShortText } from "../../io/text.ts";
import { MATERIAL_KEYS, MATERIAL_RULES, type Material } from "../methods/material.ts";
import { type MaterialRequest, optionPlace } from "../request.ts";

function parseConstants(lines: readonly Line[]): Material {
  const material: { -readonly [Key in keyof Material]: number } = {};
  for (const { text: typed, at } of lines) {
    const text = plainValue(typed.replace(/#.*/s, ""));
    if (text === "") continue;
    const [name, word, ...rest] = text.split("=").map((piece) => piece.trim());
    if (word === undefined || rest.length > 0)
      throw new InputError(at, `${quoted(text)} is no KEY = VALUE`, "Write it like E = 70000");
    const key = MATERIAL_KEYS.find((known) => known === name);
    // Letter case counts, since k and K are both constants.
    if (!key)
      throw new InputError(
        at,
        `${quoted(name)} is no material constant`,
        `Use, in this letter case, ${MATERIAL_KEYS.join(", ")}`,
      );
    const refuse = (problem: string, remedy: string): never => {
      throw new InputError(at, `${key}: ${problem}`, `${remedy}, and leave out any unit`);
    };
    const value = parseNumber(unquoted(word), refuse);
    try {
      checkNumber(key, value, MATERIAL_RULES[key]);
    } catch (error) {
      throw error instanceof ArgumentError ? new InputError(at, error.message, "Correct it") : error;
    }
    if ((material[key] ?? value) !== value)
      throw new InputError(at, `${key} is given twice, with different values`, "Remove one");
    material[key] = value;
  }
  return material;
}

export async function readMaterial(inputs: Inputs, { material, set = [] }: MaterialRequest): Promise<Material> {
  const file = material === undefined ? undefined : namedFile(material);
  const lines = file ? linesOf(await readShortText(inputs, file), file.path) : [];
  return {
    ...parseConstants(lines),
    ...parseConstants(set.map((text) => ({ text, at: optionPlace("set") }))),
  };
}
