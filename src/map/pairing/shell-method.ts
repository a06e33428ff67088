// Shells onto shells. Average pairs as Projection does, and then replaces what its samples reach.
import { Averager } from "../average/averager.ts";
import { findCovered } from "../average/covered.ts";
import { FieldPairer } from "./field-pairer.ts";
import type { Method, PairerSetup, SourcePairer } from "./method.ts";
import { nodeDonors } from "./node-donors.ts";

function newPairer(setup: PairerSetup): SourcePairer {
  const { surface, points, options, context, sameMesh } = setup;
  const pairer = new FieldPairer(setup, surface, context);
  const averages = options.search.algorithm === "Average" && !sameMesh;
  const averager = averages
    ? new Averager(options, { ...setup, counts: points.counts }, context.findings, context.advance)
    : undefined;
  return {
    source: pairer.source,
    pairings: pairer.pairings,
    pairCentres: (counts) => pairer.pairCentres(counts),
    pairState(state, counts) {
      const mapped = pairer.pairState(state, counts);
      return mapped && { ...mapped, lists: averager?.listsOf(mapped) };
    },
    mapThickness(counts) {
      const mapped = pairer.mapThickness(counts);
      if (mapped) averager?.averageThickness(mapped.pairing, mapped);
      return mapped;
    },
    findCovered: (pairing) => findCovered(pairing, surface, options.search),
    samplesOf: averager && ((pairing, state) => averager.elementLists(pairing, state)),
    figures: averager && ((thickness) => averager.figures(thickness)),
  };
}

export const method: Method = {
  newPairer,
  nodeDonors: ({ source, target, options, advance, partPairs }) =>
    nodeDonors(source, target, options.search, advance, partPairs),
};
