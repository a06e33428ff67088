import { Ints } from "../arrays";
import { FinishedSearch } from "../pairing/pairs";

/** Searches for one target. */
@unmanaged
export class SearchList {
  /** Of pinned structs. */
  addresses: Ints;
  addressesLength: i32;

  @inline
  at(index: i32): FinishedSearch {
    return changetype<FinishedSearch>(this.addresses[index]);
  }
}
