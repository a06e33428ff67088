// Whole numbers, flush right in their fields. Each function may write 16 bytes from the start of a shorter field.

const BLANKS: u64 = 0x2020202020202020;

/** The digits of a number under 10^8 as byte values, the first in the lowest byte. Each step halves all lanes at once. */
function eightDigits(value: u32): u64 {
  const upper = value / 10000;
  const fours = <u64>upper | ((<u64>(value - upper * 10000)) << 32);
  const hundreds = ((fours * 5243) >> 19) & 0x7f0000007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - tens * 10) << 8);
}

function printLongInteger(end: usize, value: i32): void {
  let at = end;
  let rest = <u32>abs(value);
  do {
    store<u8>(--at, 48 + (rest % 10));
    rest /= 10;
  } while (rest !== 0);
  if (value < 0) store<u8>(at - 1, 45);
}

/** `width` is 8 to 20. Returns the field's end. */
export function printInteger(at: usize, value: i32, width: i32): usize {
  const end = at + width;
  store<u64>(at, BLANKS);
  store<u64>(at, BLANKS, 8);
  if (<u32>value < 100000000) {
    const digits = inline.always(eightDigits(value));
    // From the first digit that counts on, a blank becomes a zero.
    const zeros = (<u64>0x1010101010101010) << (ctz(digits | ((<u64>1) << 56)) & 56);
    store<u64>(end - 8, digits | BLANKS | zeros);
  } else {
    store<u64>(end - 8, BLANKS);
    printLongInteger(end, value);
  }
  return end;
}

export function printBlanks(at: usize, count: i32): usize {
  for (let done = 0; done < count; done += 8) store<u64>(at + done, BLANKS);
  return at + count;
}

export function endLine(at: usize): usize {
  store<u8>(at, 10);
  return at + 1;
}
