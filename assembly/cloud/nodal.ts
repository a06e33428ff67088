// Values that a cloud gives to the target's nodes.
import { OutReals, Reals } from "../arrays";
import { NodeLists } from "../hardening/node-lists";
import { ThicknessTakers } from "../pairing/thickness";

/** `values` has `step` entries for each row, of which the first counts. */
export function blendListed(lists: NodeLists, values: Reals, step: i32, blended: OutReals, blendedLength: i32): void {
  for (let list = 0; list < blendedLength; list++) blended[list] = lists.blend(list, values, step);
}

export function takeCornerThickness(atNodes: Reals, isUnchanged: bool, target: ThicknessTakers): void {
  for (let at = 0; at < 4 * target.mesh.elementCount; at++) {
    if (!target.includes(at >> 2)) continue;
    target.values[at] = atNodes[target.mesh.corners[at]];
    target.unchanged[at] = <i32>isUnchanged;
  }
}
