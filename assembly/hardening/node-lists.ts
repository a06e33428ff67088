import { Ints, Reals } from "../arrays";

/** src/map/pairing/node-lists.ts says what each array holds. */
@unmanaged
export class NodeLists {
  start: Ints;
  nodes: Ints;
  weights: Reals;

  /**
   * first + sum(weight (other - first)), which keeps a constant, cut to the range of the donors. A node's value is the
   * first of its `step` entries. NaN for an empty list.
   */
  blend(list: i32, values: Reals, step: i32): f64 {
    if (this.start[list] === this.start[list + 1]) return NaN;
    const first = values[step * this.nodes[this.start[list]]];
    let change: f64 = 0;
    let least = first;
    let most = first;
    for (let at = this.start[list] + 1; at < this.start[list + 1]; at++) {
      const value = values[step * this.nodes[at]];
      change += this.weights[at] * (value - first);
      least = min(least, value);
      most = max(most, value);
    }
    return min(max(first + change, least), most);
  }
}
