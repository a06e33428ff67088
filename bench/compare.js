// Reads results in fixed columns, without the engine, and holds them against each other.
import { closeSync, openSync, readSync } from "node:fs";

const [LINE_FEED, SPACE, STAR, DOLLAR, PLUS, MINUS, POINT, ZERO, NINE] = Buffer.from("\n *$+-.09");
const POWERS = Array.from({ length: 309 }, (_, power) => Number(`1e${power}`));

class Lines {
  #bytes = Buffer.alloc(1 << 22);
  #filled = 0;
  #start = 0;
  #end = -1;

  constructor(path) {
    this.file = openSync(path, "r");
  }

  /** Moves on to the next line that is no comment, and tells whether there is one. */
  next() {
    this.#start = this.#end + 1;
    if (this.#filled - this.#start < 4096) {
      const kept = this.#bytes.copy(this.#bytes, 0, Math.min(this.#start, this.#filled), this.#filled);
      this.#filled = kept + readSync(this.file, this.#bytes, kept, this.#bytes.length - kept);
      this.#start = 0;
    }
    for (this.#end = this.#start; this.#end < this.#filled && this.#bytes[this.#end] !== LINE_FEED; ) this.#end++;
    return this.#start < this.#filled && (this.#bytes[this.#start] !== DOLLAR || this.next());
  }

  get keyword() {
    return this.#bytes[this.#start] === STAR ? this.#bytes.toString("latin1", this.#start, this.#end) : undefined;
  }

  /** Good to about 15 digits, and several times as fast as `Number`. NaN for what is no number. */
  number(field, width) {
    const bytes = this.#bytes;
    const end = Math.min(this.#start + (field + 1) * width, this.#end);
    let [at, digits, power, step] = [this.#start + field * width, 0, 0, 0];
    while (at < end && bytes[at] === SPACE) at++;
    const sign = at < end && bytes[at] === MINUS ? -1 : 1;
    for (at += sign < 0 ? 1 : 0; at < end && (bytes[at] | 32) !== 101; at++) {
      if (bytes[at] === POINT) step = -1;
      else if (bytes[at] < ZERO || bytes[at] > NINE) return Number.NaN;
      else {
        digits = 10 * digits + bytes[at] - ZERO;
        power += step;
      }
    }
    let [exponent, exponentSign] = [0, 1];
    for (at++; at < end; at++) {
      if (bytes[at] === MINUS) exponentSign = -1;
      else if (bytes[at] !== PLUS) exponent = 10 * exponent + bytes[at] - ZERO;
    }
    power += exponentSign * exponent;
    return sign * (power < 0 ? digits / POWERS[-power] : digits * POWERS[power]);
  }

  /** Appends the values of the next lines. */
  readValues(values, count, large) {
    const [perLine, width] = large ? [5, 16] : [8, 10];
    for (let at = 0; at < count; at++) {
      if (at % perLine === 0) this.next();
      values.push(this.number(at % perLine, width));
    }
  }
}

/** The records of the first block of shell stresses or strains. A row of stresses is T, the tensor, EPS and the histories. */
export function* recordsOf(path, field = "STRESS") {
  const lines = new Lines(path);
  try {
    while (lines.next() && lines.keyword !== `*INITIAL_${field}_SHELL`);
    while (lines.next() && !lines.keyword) {
      const [id, planePoints, layers, fourth, , sixth] = [0, 1, 2, 3, 4, 5].map((at) => lines.number(at, 10));
      const [counts, large] = field === "STRESS" ? [[8, fourth], sixth] : [[7], fourth];
      const values = [];
      for (let row = 0; row < planePoints * layers; row++)
        for (const count of counts) lines.readValues(values, count, large);
      yield { id, rows: planePoints * layers, values };
    }
  } finally {
    closeSync(lines.file);
  }
}

/** Throws unless two results have the same elements, and `agree` holds for the stress values of each. */
export function expectAgreement(oursPath, peerPath, agree) {
  const peer = recordsOf(peerPath);
  let count = 0;
  for (const { id, values } of recordsOf(oursPath)) {
    const other = peer.next().value;
    if (other?.id !== id || other.values.length !== values.length || !agree(values, other.values))
      throw new Error(`element ${id} differs between ${oursPath} and ${peerPath}`);
    count++;
  }
  if (count === 0 || !peer.next().done) throw new Error(`${oursPath} and ${peerPath} differ in length`);
}

export const isClose = (ours, peer, tolerance) => Math.abs(ours - peer) <= tolerance * Math.max(1, Math.abs(peer));

/** Throws unless two results have the same elements and, within `tolerance` x max(1, |value|), the same stresses. */
export function expectSameResult(oursPath, peerPath, tolerance) {
  expectAgreement(oursPath, peerPath, (ours, peer) => ours.every((value, at) => isClose(value, peer[at], tolerance)));
}
