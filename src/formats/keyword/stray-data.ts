// Cards before a file's first keyword. They belong to no block, so their keyword has been lost.
import type { Findings } from "../../base/findings.ts";
import { InputError } from "../../base/input-error.ts";
import type { Cards } from "./cards.ts";

interface StrayData {
  readonly file: string;
  readonly first: number;
  last: number;
  readonly isFromRadioss: boolean;
}

/** Two numbers or more. Any other line there is taken for a remark. */
const DATA = /^\s*[+-]?[\d.][\d.EeDd+-]*[\s,]+[+-]?[\d.][\d.EeDd+\s,-]*$/;

/** Moves on from the start of a file to its first keyword. */
export async function findStrayData(cards: Cards): Promise<StrayData | undefined> {
  const { scanner } = cards;
  await scanner.slide();
  const isFromRadioss = scanner.bytesLeft > 0 && cards.peekText().startsWith("$RADIOSS DYNAIN");
  let stray: StrayData | undefined;
  await cards.eachRecord(() => {
    const isData = DATA.test(cards.peekText().slice(0, 200));
    scanner.passLine();
    if (isData) stray ??= { file: cards.place.file, first: scanner.line, last: 0, isFromRadioss };
    if (isData && stray) stray.last = scanner.line;
  });
  return stray;
}

export function tellOfStrayData({ file, first, last, isFromRadioss }: StrayData, findings: Findings): void {
  const lines = first === last ? `line ${first} holds` : `lines ${first} to ${last} hold`;
  const [problem, at] = [`${lines} data before the first keyword`, { file, line: first }];
  if (isFromRadioss) {
    const cause = "OpenRadioss leaves out *ELEMENT_SHELL_THICKNESS if the model has no quadrilateral";
    throw new InputError(at, `${problem}: ${cause}`, `Put that keyword before line ${first}`);
  }
  findings.warn(`${problem}, which are skipped; put their keyword before them`, at);
}
