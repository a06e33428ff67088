// V8 moves a function to its optimised code only between calls, so a long loop runs fast only if it is cut into pieces.

const PIECE = 2048;

type PieceWork<A, B> = (a: A, b: B, first: i32, end: i32) => void;

/** Calls `work` for runs of the positions below `count`, in order. As a value, it is not inlined back into one loop. */
export function inPieces<A, B>(a: A, b: B, count: i32, work: PieceWork<A, B>): void {
  for (let first = 0; first < count; first += PIECE) work(a, b, first, min(count, first + PIECE));
}
