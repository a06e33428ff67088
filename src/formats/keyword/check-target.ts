// What a deck holds that would spoil a result once it is included there.
import type { Findings } from "../../base/findings.ts";
import { describePlace, type Place } from "../../base/input-error.ts";
import { counted } from "../../base/wording.ts";
import { kernels } from "../../kernels/scratch.ts";
import type { Model } from "../../model/model.ts";
import { RecordSlot } from "../../model/state.ts";
import type { Use } from "../model-file.ts";
import type { Deck } from "./deck.ts";
import { cardsOf } from "./element-options.ts";

/** A dynain is no deck that could run, and a result with all of its shells takes the place of the whole file. */
function isReplacedWhole({ parts, files, elements }: Deck, { mesh }: Model): boolean {
  return parts.size === 0 && files.length === 1 && mesh.elementIds.length === elements.ids.length;
}

function tellOfOwnStates(deck: Deck, model: Model, tell: (text: string, at: Place) => void): void {
  for (const field of ["stress", "strain"] as const) {
    const { recordOf, records } = model[field];
    const count = records.length > 0 ? kernels().countAttached(recordOf) : 0;
    if (count === 0) continue;
    const entry = (recordOf.find((record) => record >= 0) ?? 0) / RecordSlot.count;
    const cards = `*INITIAL_${field.toUpperCase()}_ cards`;
    const text = `the target has its own ${cards} for ${counted(count, "element")} of the result. Remove them when you include the result, or the solver may take them instead`;
    tell(text, deck[field].origins.placeOf(entry));
  }
}

export function checkTarget(deck: Deck, model: Model, uses: readonly Use[], findings: Findings): void {
  if (uses.includes("target to add to") || (uses.includes("target") && !isReplacedWhole(deck, model))) {
    // Without a TargetFile, changing the file's own states is the very job.
    const isNamed = uses.includes("target to add to") || uses.includes("target to replace");
    tellOfOwnStates(deck, model, (text, at) =>
      isNamed ? findings.warn(text, at) : findings.note(`${describePlace(at)}: ${text}`),
    );
  }
  if (uses.includes("target thickness") && cardsOf(model.mesh).isOverridden) {
    const text = "in the solver, *NODE_THICKNESS overrides the result's thicknesses. Remove it for the result's nodes";
    findings.warn(text, deck.nodes.cards.thicknesses[0].at);
  }
  if (uses.includes("target to replace") && model.home?.unmovedXyz)
    findings.note(
      `the result's nodes lie where they do before the shifts of ${deck.path}, which are to stay in that deck`,
    );
}
