// Streams a steps x nodes or nodes x steps dataset in tiles of whole chunks, so that each is decompressed once.

import type { TemperatureSink } from "../../model/temperatures.ts";
import type { Hdf5Dataset } from "./library/file.ts";
import type { Hdf5Source } from "./source.ts";
import type { Feed } from "./units.ts";

export interface StoredTable {
  /** Any axis after the second has the length 1. */
  readonly dataset: Hdf5Dataset;
  readonly stepsFirst: boolean;
  readonly nodeIds: Int32Array;
  readonly times: readonly number[];
}

/** Small enough for the cache to help in turning a tile round. */
const TILE_VALUES = 1 << 20;
const LARGEST_TILE_VALUES = 1 << 23;

function tileOf({ dataset, stepsFirst, nodeIds, times }: StoredTable): { steps: number; nodes: number } {
  const chunk = dataset.chunk?.slice(0, 2) ?? [1, dataset.shape[1]];
  const [chunkSteps, chunkNodes] = stepsFirst ? chunk : chunk.toReversed();
  const multiple = (unit: number, most: number): number => unit * Math.max(1, Math.floor(most / unit));
  const leastSteps = Math.min(chunkSteps, times.length);
  const allNodesFit = stepsFirst && leastSteps * nodeIds.length <= LARGEST_TILE_VALUES;
  const nodes = Math.min(nodeIds.length, allNodesFit ? Infinity : multiple(chunkNodes, TILE_VALUES / leastSteps));
  return { nodes, steps: Math.min(multiple(leastSteps, TILE_VALUES / nodes), Math.ceil(LARGEST_TILE_VALUES / nodes)) };
}

/** Where a tile cannot span all nodes, each block of nodes is a round of its own: its columns, then all steps. */
export async function streamTable(
  { file, at, progress }: Hdf5Source,
  table: StoredTable,
  sink: TemperatureSink,
  feed: Feed,
): Promise<void> {
  const { dataset, stepsFirst, nodeIds, times } = table;
  const tile = tileOf(table);
  const inFileOrder = (steps: number, nodes: number, furtherAxes: number): number[] => [
    ...(stepsFirst ? [steps, nodes] : [nodes, steps]),
    ...dataset.shape.slice(2).fill(furtherAxes),
  ];
  for (let firstNode = 0; firstNode < nodeIds.length; firstNode += tile.nodes) {
    const nodes = Math.min(tile.nodes, nodeIds.length - firstNode);
    const values = new Float64Array(nodes);
    sink.columns(nodeIds.subarray(firstNode, firstNode + nodes), at);
    for (let firstStep = 0; firstStep < times.length; firstStep += tile.steps) {
      await progress((firstNode + (nodes * firstStep) / times.length) / nodeIds.length);
      const steps = Math.min(tile.steps, times.length - firstStep);
      const stored = file.slab(dataset, {
        start: inFileOrder(firstStep, firstNode, 0),
        count: inFileOrder(steps, nodes, 1),
      });
      for (let step = 0; step < steps; step++) {
        if (stepsFirst) values.set(stored.subarray(step * nodes, (step + 1) * nodes));
        else for (let node = 0; node < nodes; node++) values[node] = stored[node * steps + step];
        feed(firstStep + step, times[firstStep + step], values);
      }
    }
  }
}
