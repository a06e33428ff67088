// Compares what two builds gave. A number may differ by one in its tenth digit; all else must be equal.

const NUMBER = /([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)/;
const VTU_ARRAY = /(?<=<DataArray type="Float64"[^>]*>\n)(.*)/;

const text = (bytes) => Buffer.from(bytes).toString("latin1");
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
const isCount = (value) => Number.isInteger(value) && Math.abs(value) < 2 ** 32;
const shown = (value) => JSON.stringify(value)?.slice(0, 400);

/** The allowance is a little over one unit, which the subtraction itself may exceed. */
function isNear(ours, theirs, scale = 0) {
  const size = Math.max(Math.abs(ours), Math.abs(theirs), scale);
  return Number.isFinite(size) && Math.abs(ours - theirs) <= 1.001 * 10 ** (Math.floor(Math.log10(size)) - 9);
}

function areLinesNear(ours, theirs) {
  const [a, b] = [ours.split(NUMBER), theirs.split(NUMBER)];
  const isWhole = (word) => !/[.e]/i.test(word);
  const agree = (piece, at) =>
    piece === b[at] || (at % 2 === 1 && !(isWhole(piece) && isWhole(b[at])) && isNear(Number(piece), Number(b[at])));
  return a.length === b.length && a.every(agree);
}

export class Differences {
  /** Where only a last digit differs. */
  slight = [];
  real = [];

  #add(isSlight, where, ours, theirs) {
    (isSlight ? this.slight : this.real).push(`${where}\n    this:  ${shown(ours)}\n    other: ${shown(theirs)}`);
  }

  #texts(where, ours, theirs) {
    const [a, b] = [ours.split("\n"), theirs.split("\n")];
    for (let line = 0; line < Math.max(a.length, b.length); line++) {
      if (a[line] === b[line]) continue;
      const isSlight = line < Math.min(a.length, b.length) && areLinesNear(a[line], b[line]);
      this.#add(isSlight, a.length + b.length > 2 ? `${where}:${line + 1}` : where, a[line], b[line]);
      if (!isSlight) return;
    }
  }

  /** Plain data. A figure is measured against the largest real number beside it, and counts must be equal. */
  values(where, ours, theirs, scale = 0) {
    if (Object.is(ours, theirs)) return;
    const both = (type) => [ours, theirs].every((value) => typeof value === type && value !== null);
    if (both("string")) return this.#texts(where, ours, theirs);
    if (!both("object") || ours.constructor !== theirs.constructor || ours.length !== theirs.length) {
      const areReal = both("number") && (ours === theirs || !(isCount(ours) && isCount(theirs)));
      return this.#add(areReal && isNear(ours, theirs, scale), where, ours, theirs);
    }
    const isList = ours.length !== undefined;
    if (isList && ArrayBuffer.isView(ours) && ours.every((value, at) => Object.is(value, theirs[at]))) return;
    if (!isList && Object.keys(ours).join() !== Object.keys(theirs).join())
      return this.#add(false, `the fields of ${where}`, Object.keys(ours), Object.keys(theirs));
    const reals = Object.values(theirs).filter((value) => typeof value === "number" && (isList || !isCount(value)));
    const [size, before] = [largest(reals), this.real.length];
    for (const key of Object.keys(ours)) {
      this.values(`${where}.${key}`, ours[key], theirs[key], size);
      if (isList && this.real.length > before) return;
    }
  }

  #vtu(path, ours, theirs) {
    const decoded = (base64) => new Float64Array(Uint8Array.from(Buffer.from(base64, "base64").subarray(8)).buffer);
    const [a, b] = [ours, theirs].map((bytes) => text(bytes).split(VTU_ARRAY));
    if (a.length !== b.length) return this.#add(false, `the number of arrays in ${path}`, a.length >> 1, b.length >> 1);
    for (const [at, piece] of a.entries()) {
      if (at % 2 === 0) this.#texts(path, piece, b[at]);
      else this.values(`${path} ${/.*Name="(\w+)"/s.exec(a[at - 1])?.[1]}`, decoded(piece), decoded(b[at]));
    }
  }

  /** A report's words and tables, without its times. Its arrays are those of a VTU file, but rounded more coarsely. */
  #report(path, ours, theirs) {
    const [a, b] = [ours, theirs].map((bytes) => {
      const json = /id="report">(.*?)<\/script>/s.exec(text(bytes))[1].replace(/\d+\.\d\d s \(.*?\)/g, "");
      return JSON.parse(json, (key, value) => (key === "geometry" || key === "$array" ? undefined : value));
    });
    this.values(path, a, b);
  }

  file(path, ours, theirs) {
    if (Buffer.compare(ours, theirs) === 0) return;
    const withoutTimes = (bytes) => text(bytes).replace(/^ {2}Time {2}.*$/m, "");
    if (path.endsWith(".mapout")) this.#texts(path, withoutTimes(ours), withoutTimes(theirs));
    else if (text(ours.subarray(0, 99)).includes("<VTKFile")) this.#vtu(path, ours, theirs);
    else if (text(ours.subarray(0, 99)).startsWith("<!doctype html")) this.#report(path, ours, theirs);
    else this.#texts(path, text(ours), text(theirs));
  }

  /** An outcome is a value or an error, and the files that were written. */
  outcomes(ours, theirs) {
    this.values("error", ours.error, theirs.error);
    if (this.real.length > 0) return this;
    this.values("value", ours.value, theirs.value);
    this.values("files", [...ours.written.keys()].sort(), [...theirs.written.keys()].sort());
    for (const [path, bytes] of ours.written)
      if (theirs.written.has(path)) this.file(path, bytes, theirs.written.get(path));
    return this;
  }
}
