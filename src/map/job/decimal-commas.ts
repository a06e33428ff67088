// Commas in an equation: decimal marks, or separators of arguments.
import type { Fail } from "../../base/expression.ts";
import { mayBeThousands } from "../../base/typed-text.ts";
import { quoted } from "../../base/wording.ts";

/** A name with its index, a function's opening, a number that may hold a comma, or a sign that matters here. */
const TOKEN = /(min|max|if)\s*\(|[a-z]\w*(?:\s*#\s*\d+)?|(\d+,\d+)(?![\d.])|[\d.]+(?:[ed][+-]?\d+)?|[(),;]/gi;

export interface CommasRead {
  /** The equation at its original length, with points as decimal marks and commas only between arguments. */
  readonly text: string;
  /** A pair such as 0,5 that is taken as two arguments, but might be one. */
  readonly doubt: string | undefined;
}

/** The brackets of a function with several arguments, or the whole of a look-up. */
interface List {
  readonly fewest: number;
  readonly pairs: RegExpExecArray[];
  /** The columns of its other commas, and of its semicolons. */
  readonly separators: number[];
}

const listOf = (fewest: number): List => ({ fewest, pairs: [], separators: [] });

export function readCommas(text: string, isLookUp: boolean, fail: Fail): CommasRead {
  if (!/\d,\d|;/.test(text)) return { text, doubt: undefined };
  const signs = text.split("");
  let doubt: string | undefined;
  const takeAsDecimal = ({ 0: pair, index }: RegExpExecArray): void => {
    if (mayBeThousands(pair))
      fail(
        index,
        `in ${quoted(pair)} the comma may mark decimals or thousands`,
        "Write a decimal point, and no thousands mark",
      );
    signs[index + pair.indexOf(",")] = ".";
  };
  const close = ({ fewest, pairs, separators }: List): void => {
    if (separators.length > 0 && separators.every((column) => text[column] === ";")) {
      for (const column of separators) signs[column] = ",";
      for (const pair of pairs) takeAsDecimal(pair);
      return;
    }
    // With fewer, the pairs are needed as two arguments each.
    if (pairs.length === 0 || separators.length + pairs.length < fewest) return;
    const [{ 0: pair, index }] = pairs;
    const isSpaced = separators.length > 0 && separators.every((column) => /\s/.test(text[column + 1]));
    if (isSpaced || fewest === 3)
      fail(
        index,
        `${quoted(pair)} may be one number or two arguments`,
        "Write decimals with a point, and a blank after each other comma",
      );
    doubt ??= pair;
  };
  const open: (List | undefined)[] = [isLookUp ? listOf(4) : undefined];
  for (const token of text.matchAll(TOKEN)) {
    const [word, call, pair] = token;
    const list = open.at(-1);
    if (call || word === "(") open.push(call ? listOf(/if/i.test(call) ? 3 : 2) : undefined);
    else if (word === "," || word === ";") list?.separators.push(token.index);
    else if (pair && list) list.pairs.push(token);
    else if (pair) takeAsDecimal(token);
    else if (word === ")" && open.length > 1 && open.pop() && list) close(list);
  }
  if (open[0]) close(open[0]);
  return { text: signs.join(""), doubt };
}
