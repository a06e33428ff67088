/**
 * Blends three copies of a block of rows, `copyBytes` apart, into the first. A stack of rows has three i32 (the index
 * of its first value, its row count, the values between two rows) and the weights of the second and third copy.
 */
export function blendStacks(
  values: usize,
  copyBytes: usize,
  width: i32,
  stacks: usize,
  shares: usize,
  count: i32,
): void {
  for (let index: usize = 0; index < <usize>count; index++) {
    const stack = stacks + index * 12;
    const second = v128.load64_splat(shares + index * 16);
    const third = v128.load64_splat(shares + index * 16, 8);
    let row = values + load<usize>(stack) * 8;
    for (let left = load<i32>(stack, 4); left > 0; left--, row += load<usize>(stack, 8) * 8) {
      const end = row + <usize>width * 8;
      for (let at = row; at < end; at += 16) {
        const first = v128.load(at);
        const change = f64x2.add(
          f64x2.mul(second, f64x2.sub(v128.load(at + copyBytes), first)),
          f64x2.mul(third, f64x2.sub(v128.load(at + 2 * copyBytes), first)),
        );
        if (at + 8 < end) v128.store(at, f64x2.add(first, change));
        else v128.store64_lane(at, f64x2.add(first, change), 0);
      }
    }
  }
}
