// Arrays as kernels see them: an address that can be indexed, without bounds or a length. The driver passes typed
// arrays for them, and copies back only those named Out. An absent or empty array has the address 0.

/** Marks a parameter or a field that the driver may leave out. */
export type Optional<T> = T;

export function isGiven<T>(array: T): bool {
  return changetype<usize>(array) !== 0;
}

/** A struct in static memory, for a kernel's result. Each call site of `memory.data` has its own. */
export function structAt<T>(address: usize): T {
  memory.fill(address, 0, offsetof<T>());
  return changetype<T>(address);
}

@unmanaged
export class Reals {
  [key: number]: f64;

  @inline
  @operator("[]")
  get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((<usize>index) << 3));
  }

  /** The address of an entry. */
  @inline
  at(index: i32): usize {
    return changetype<usize>(this) + ((<usize>index) << 3);
  }

  /** The array from an entry on. */
  @inline
  from(index: i32): Reals {
    return changetype<Reals>(changetype<usize>(this) + ((<usize>index) << 3));
  }
}

@unmanaged
export class OutReals extends Reals {
  [key: number]: f64;

  @inline
  @operator("[]=")
  set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((<usize>index) << 3), value);
  }

  @inline
  add(index: i32, value: f64): void {
    this[index] = this[index] + value;
  }

  @inline
  outFrom(index: i32): OutReals {
    return changetype<OutReals>(this.at(index));
  }
}

@unmanaged
export class Ints {
  [key: number]: i32;

  @inline
  @operator("[]")
  get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>index) << 2));
  }

  @inline
  at(index: i32): usize {
    return changetype<usize>(this) + ((<usize>index) << 2);
  }

  @inline
  from(index: i32): Ints {
    return changetype<Ints>(changetype<usize>(this) + ((<usize>index) << 2));
  }
}

@unmanaged
export class OutInts extends Ints {
  [key: number]: i32;

  @inline
  @operator("[]=")
  set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((<usize>index) << 2), value);
  }

  @inline
  add(index: i32, value: i32): void {
    this[index] = this[index] + value;
  }

  @inline
  outFrom(index: i32): OutInts {
    return changetype<OutInts>(this.at(index));
  }
}

@unmanaged
export class Bytes {
  [key: number]: i32;

  @inline
  @operator("[]")
  get(index: i32): i32 {
    return load<u8>(changetype<usize>(this) + <usize>index);
  }

  @inline
  at(index: i32): usize {
    return changetype<usize>(this) + <usize>index;
  }

  @inline
  from(index: i32): Bytes {
    return changetype<Bytes>(changetype<usize>(this) + <usize>index);
  }
}

@unmanaged
export class OutBytes extends Bytes {
  [key: number]: i32;

  @inline
  @operator("[]=")
  set(index: i32, value: i32): void {
    store<u8>(changetype<usize>(this) + <usize>index, value);
  }

  @inline
  add(index: i32, value: i32): void {
    this[index] = this[index] + value;
  }

  @inline
  outFrom(index: i32): OutBytes {
    return changetype<OutBytes>(this.at(index));
  }
}
