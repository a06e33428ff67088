// Works out what sets hold. A few cards can name billions of members, so the work is counted.
import { InputError, type Place } from "../base/input-error.ts";
import { LIMITS } from "../base/limits.ts";
import { grouped, listed } from "../base/wording.ts";
import type { IdSets, SetStep } from "./id-sets.ts";

/** The things that a set can hold: their ids, and each id's position or -1. */
interface Universe {
  readonly ids: Int32Array;
  find(id: number): number;
}

const DEEPEST = 64;
const Mark = { none: 0, member: 1, removed: 2 } as const;

/** How many of the rising ids are below `bound`. */
export function countBelow(ids: Int32Array, bound: number): number {
  let low = 0;
  for (let high = ids.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (ids[middle] < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

function idsFromTo(rising: Int32Array, { first, last }: { first: number; last: number }): Int32Array {
  return rising.subarray(countBelow(rising, first), countBelow(rising, Math.floor(last) + 1));
}

/** The members of sets of one kind, as positions in a universe. */
export class SetMembers {
  readonly #finished = new Map<number, Int32Array>();
  readonly #open: number[] = [];
  #risingIds: Int32Array | undefined;
  #risingSetIds: Int32Array | undefined;
  #marks: Uint8Array | undefined;
  #work = 0;

  constructor(
    private readonly sets: IdSets,
    private readonly universe: Universe,
  ) {}

  /** `at` is where the set is asked for. */
  of(id: number, at: Place, remedy = "Define it, or correct the id"): Int32Array {
    const members = this.#finished.get(id) ?? this.#build(id, at, remedy);
    this.#count(members.length, at);
    return members;
  }

  all(at: Place): Iterable<number> {
    this.#count(this.universe.ids.length, at);
    return this.universe.ids.keys();
  }

  #count(members: number, at: Place): void {
    this.#work += members;
    // Building a set, taking it into another and using that go over the same members.
    if (this.#work <= LIMITS.setMembers + 4 * this.universe.ids.length) return;
    const problem = `the ${this.sets.noun} sets in use come to more than ${grouped(LIMITS.setMembers)} members`;
    throw new InputError(at, problem, "Check their ranges, and name each member once");
  }

  #build(id: number, at: Place, remedy: string): Int32Array {
    const open = this.#open;
    if (open.includes(id) || open.length > DEEPEST) {
      const how = open.includes(id) ? "without end" : `more than ${DEEPEST} deep`;
      const problem = `${this.sets.noun} sets contain each other ${how} (${listed([...open, id], 8)})`;
      throw new InputError(at, problem, "Take one out of the chain");
    }
    open.push(id);
    try {
      const lists = this.sets
        .definitionsOf(id, at, remedy)
        .flatMap(({ steps, at: from }) =>
          steps.flatMap((step) => this.#listsOf(step, from, remedy).map((list) => ({ list, remove: step.remove }))),
        );
      const members = this.#combine(lists);
      this.#finished.set(id, members);
      return members;
    } finally {
      open.pop();
    }
  }

  /** Positions, and -1 for what does not exist. */
  #listsOf(step: SetStep, at: Place, remedy: string): Int32Array[] {
    const { sets, universe } = this;
    if (step.kind === "fault") throw step.error;
    if (step.kind === "search") {
      this.#count(step.work(), at);
      return [step.find().map((id) => universe.find(id))];
    }
    if (step.kind === "common") {
      const [first = new Int32Array(0), ...others] = Array.from(step.ids, (id) => this.of(id, at, remedy));
      const keep = (common: Int32Array, members: Int32Array): Int32Array => {
        const held = new Set(members);
        return common.filter((member) => held.has(member));
      };
      return [others.reduce(keep, first)];
    }
    if (step.kind === "ids") return [step.ids.map((id) => universe.find(id))];
    if (step.kind === "sets") {
      this.#risingSetIds ??= Int32Array.from(sets.ids).sort();
      const ids = step.first === step.last ? [step.first] : idsFromTo(this.#risingSetIds, step);
      // An empty set, too, takes time and memory: about as much as a hundred members.
      this.#count(100 * ids.length, at);
      return Array.from(ids, (id) => this.of(id, at, remedy));
    }
    this.#risingIds ??= universe.ids.toSorted();
    const ids = idsFromTo(this.#risingIds, step);
    this.#count(ids.length, at);
    const positions = new Int32Array(ids.length);
    for (let k = 0; k < ids.length; k++)
      positions[k] = step.step === 1 || (ids[k] - step.first) % step.step === 0 ? universe.find(ids[k]) : -1;
    return [positions];
  }

  #combine(lists: { list: Int32Array; remove: boolean | undefined }[]): Int32Array {
    this.#marks ??= new Uint8Array(this.universe.ids.length);
    const marks = this.#marks;
    const named = lists.reduce((sum, { list }) => sum + list.length, 0);
    const touched = new Int32Array(Math.min(marks.length, named));
    let count = 0;
    for (const { list, remove } of lists) {
      for (let k = 0; k < list.length; k++) {
        if (list[k] < 0) continue;
        if (marks[list[k]] === Mark.none) touched[count++] = list[k];
        marks[list[k]] = remove ? Mark.removed : Mark.member;
      }
    }
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const position = touched[k];
      if (marks[position] === Mark.member) touched[kept++] = position;
      marks[position] = Mark.none;
    }
    return touched.subarray(0, kept);
  }
}

/** Those of `partIds` that a part set holds. `at` is where the set is asked for. */
export function partsInSet(
  sets: IdSets,
  partIds: readonly number[],
  set: { id: number; at: Place },
  remedy?: string,
): number[] {
  const ids = Int32Array.from(partIds);
  const positions = new Map(Array.from(ids, (id, position) => [id, position]));
  const members = new SetMembers(sets, { ids, find: (id) => positions.get(id) ?? -1 });
  return Array.from(members.of(set.id, set.at, remedy), (position) => ids[position]);
}
