// Runs of values, by address. These are short, and a call of `memory.copy` or `memory.fill` costs more than they do.

/** `count` is 2 or more. */
export function copyValues(from: usize, to: usize, count: i32): void {
  const last = <usize>(count - 2) * 8;
  for (let at: usize = 0; at < last; at += 16) v128.store(to + at, v128.load(from + at));
  v128.store(to + last, v128.load(from + last));
}

/** lower + share (upper - lower). `count` is 2 or more. */
export function interpolateValues(lower: usize, upper: usize, share: f64, to: usize, count: i32): void {
  const shares = f64x2.splat(share);
  const last = <usize>(count - 2) * 8;
  for (let next: usize = 0; next < last + 16; next += 16) {
    const at = min(next, last);
    const first = v128.load(lower + at);
    v128.store(to + at, f64x2.add(first, f64x2.mul(shares, f64x2.sub(v128.load(upper + at), first))));
  }
}

export function clearValues(start: usize, end: usize): void {
  for (let at = start; at < end; at += 8) store<f64>(at, 0);
}
