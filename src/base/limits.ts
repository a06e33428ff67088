/** What meshferry takes on. Input past one of these is refused before memory is taken for it. */
export const LIMITS = {
  nodes: 50_000_000,
  elements: 50_000_000,
  planePoints: 64,
  layers: 1000,
  histories: 10_000,
  includeDepth: 64,
  /** Files, and their bytes, that are read again because the file that includes them is included again. */
  multipliedIncludes: 20_000,
  multipliedBytes: 2 ** 30,
  /** Members of all sets of one kind that a job uses, counted each time that a set takes them in. */
  setMembers: 50_000_000,
  /** Values that the state records of sets stand for. */
  setValues: 2 ** 32,
  lineBytes: 1 << 20,
  expressionDepth: 200,
  /** Ids are stored as 32-bit integers, as in a single-precision solver. */
  id: 2 ** 31 - 1,
  /** Squared distances between such coordinates stay finite. */
  coordinate: 1e100,
  /** Values in one element's record. */
  recordValues: 1 << 24,
  /** Text that is held at once: one CSV line, or one keyword block other than nodes, elements and their states. */
  windowBytes: 1 << 29,
} as const;

/** An offset for a kernel. Those of nested includes add up, and one past the largest id leaves no id either. */
export const asId = (offset: number): number => Math.min(offset, LIMITS.id);
