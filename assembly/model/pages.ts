// The values of a state lie in pages. A page in this thread's memory is read in place. One that another thread
// parsed, or for which this memory had no space, is read through a few windows that the driver fills.
import { Reals } from "../arrays";
import { fetchValues } from "../host";

/** The table that the driver makes of a list of pages, by i32. All but the pages' entries start as 0. */
export const enum PagesSlot {
  nextWindow = 0,
  windows = 1,
  /** For each page its address, 0 if it lies outside, and its length. */
  pages = 17,
}

const enum WindowSlot {
  page,
  first,
  end,
  address,
  count,
}

/** A blend draws on three places at a time. */
const WINDOWS = (PagesSlot.pages - PagesSlot.windows) / WindowSlot.count;
/** A window that is read from end to end doubles, up to this many values. */
const LONGEST_READ_AHEAD = 4096;
/** A coarse target passes over some values and still reads in order. */
const LONGEST_GAP = 512;

function slotOf(table: usize, slot: i32): i32 {
  return load<i32>(table + ((<usize>slot) << 2));
}

function readOutside(pages: usize, page: i32, first: i32, count: i32): usize {
  let chosen = -1;
  let wanted = count;
  for (let index = 0; index < WINDOWS; index++) {
    const window = pages + 4 * (PagesSlot.windows + WindowSlot.count * index);
    const start = slotOf(window, WindowSlot.first);
    const end = slotOf(window, WindowSlot.end);
    if (slotOf(window, WindowSlot.page) !== page || end === 0 || first < start || first > end + LONGEST_GAP) continue;
    if (first + count <= end) return <usize>slotOf(window, WindowSlot.address) + ((<usize>(first - start)) << 3);
    chosen = index;
    wanted = max(count, min(2 * (end - start), LONGEST_READ_AHEAD));
  }
  if (chosen < 0) {
    chosen = slotOf(pages, PagesSlot.nextWindow);
    store<i32>(pages, (chosen + 1) % WINDOWS, 4 * PagesSlot.nextWindow);
  }
  wanted = min(wanted, slotOf(pages, PagesSlot.pages + 2 * page + 1) - first);
  const address = fetchValues(pages, chosen, page, first, wanted);
  const window = pages + 4 * (PagesSlot.windows + WindowSlot.count * chosen);
  v128.store(window, i32x4(page, first, first + wanted, <i32>address));
  return address;
}

@unmanaged
export class Pages {
  /** `count` values from `first` on. They last until the next `read`. */
  @inline
  read(page: i32, first: i32, count: i32): Reals {
    const table = changetype<usize>(this);
    const address = load<usize>(table + ((<usize>page) << 3), 4 * PagesSlot.pages);
    return changetype<Reals>(address !== 0 ? address + ((<usize>first) << 3) : readOutside(table, page, first, count));
  }
}
