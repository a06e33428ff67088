// What the kernels that read many records in one call share. Such a batch ends before the first record that needs the
// driver: one with a mistake, a parameter, a label or a tab. So does the window's last record, since the file may be
// cut off in it. The driver reads that one by itself, and words any error.
import { cursor } from "../text/cursor";

export function endsWindow(): bool {
  return cursor.position >= cursor.end;
}

/** The id with its offset; 0 if it is no id. */
export function idOf(value: i32, offset: i32): i32 {
  // A sum past the largest id turns negative.
  return min(value, value + offset) > 0 ? value + offset : 0;
}

/** A whole number from 0 to `limit`; else -1. */
export function countOf(value: f64, limit: i32): i32 {
  return value >= 0 && value <= limit && value === floor(value) ? <i32>value : -1;
}
