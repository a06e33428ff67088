// HDF5 files that lack something: steps that were never written, times, or data that lie in other files.
import { join } from "node:path";
import * as assert from "uvu/assert";
import { inspectFile } from "../../src/inspect/inspect.ts";
import { readTemperatures } from "../../src/library/read-temperatures.ts";
import { disk } from "../../src/node/disk.ts";
import { dataset, HAS_H5PY, hdf5Files, without } from "../support/hdf5-files.js";
import { assertRefused, assertWarns, folderWith } from "../support/jobs.js";
import { range } from "../support/numbers.js";
import { assertHardened, hardenBy, NODE_IDS, TABLE, TIMES } from "../support/oven-history.js";
import { suite } from "../support/suite.js";

const test = suite("hdf5 gaps");
const withH5py = test.needing(HAS_H5PY, "python3-h5py");

/** The last node is of another part. */
const ROWS = TABLE.map((row) => [...row, 25]);
const OVEN = { "/NodeIds": dataset([...NODE_IDS, 7], "i8"), "/Times": dataset(TIMES), "/Temperatures": dataset(ROWS) };
const harden = (bytes, ...lines) => hardenBy({ "oven.h5": bytes }, lines);
const saved = (bytes) => join(folderWith({ oven: bytes }), "oven");
const stoppedEarly = (type, options, lastTimes = [1000, 1100]) => ({
  ...OVEN,
  "/Times": dataset([...TIMES, ...lastTimes]),
  "/Temperatures": dataset(ROWS, type, { shape: [14, 13], ...options }),
});
/** So many that the dataset's header goes on in further blocks. */
const ATTRIBUTES = Object.fromEntries(range(7).map((k) => [`/Temperatures@note${k}`, dataset(range(40))]));

withH5py(
  "a step that was never written is an error, whatever the fill value, and HDF5_LastStep leaves it out",
  async () => {
    const files = hdf5Files({
      zero: stoppedEarly("f8", { chunks: [1, 13] }),
      "times unwritten too": stoppedEarly("f8", {}, [0, 0]),
      "in the header alone": { ...stoppedEarly("f8", { fillvalue: -1 }), ...ATTRIBUTES },
      "new header": {
        ...stoppedEarly(">f4", { fillvalue: 99.9, track_order: true, track_times: true }),
        ...ATTRIBUTES,
        options: { libver: "latest", userblock_size: 512 },
      },
      declared: {
        ...OVEN,
        "/Times": dataset([...TIMES, 1000, 1100]),
        "/Temperatures": dataset([...ROWS, ...range(2).map(() => Array(13).fill(9.9))], "f4"),
        "/Temperatures@missing_value": 9.9,
      },
    });
    for (const [label, bytes] of Object.entries(files)) {
      await assertRefused(harden(bytes), /step 13, at the time \d+, holds no data.*set HDF5_LastStep = 12/);
      const result = await harden(bytes, "HDF5_LastStep = 12");
      assertHardened(result, label);
      assert.equal(result.summary.warnings, [], label);
    }
    assertWarns(
      (await harden(files.zero, "HDF5_LastStep = 14")).summary,
      /at the time 1000 there are temperatures of exactly 0/,
    );
    await assertRefused(harden(files.zero, "HDF5_LastStep = 15"), /job.in:\d+: the file has only 14 steps/);
    assert.equal([...(await readTemperatures(saved(files.zero), { lastStep: 2 })).tables[0].times], TIMES.slice(0, 2));
  },
);

withH5py("single values that are declared missing stop only a job that needs their nodes", async () => {
  const lacking = (column) => ({
    ...OVEN,
    "/Temperatures": dataset(ROWS.with(3, ROWS[3].with(column, -1))),
    "/Temperatures@_FillValue": -1,
  });
  const { other, own } = hdf5Files({ other: lacking(12), own: lacking(0) });
  assertHardened(await harden(other));
  assert.is((await inspectFile(saved(other), disk)).curves.temperature.min, 20);
  await assertRefused(harden(own), new RegExp(`node ${NODE_IDS[0]} has .* a fill value, at the time 150`));
});

withH5py("steps without times need TimePerStep", async () => {
  const timeless = without(OVEN, /Times/);
  const lists = Object.fromEntries([0, 10, 20].map((step, row) => [`/Step${step}/T`, dataset(ROWS[row])]));
  const { counted, none, groups } = hdf5Files({
    counted: {
      ...timeless,
      "/TimeSteps": dataset(
        TIMES.map((time) => time / 30),
        "i4",
      ),
    },
    none: timeless,
    groups: { "/NodeIds": OVEN["/NodeIds"], ...lists },
  });
  await assertRefused(harden(counted), /the numbers in \/TimeSteps count steps.*TimePerStep/);
  assertHardened(await harden(counted, "TimePerStep = 30"));
  await assertRefused(harden(none), /Set HDF5_Times, or TimePerStep/);
  const timesOf = async (bytes) => [...(await readTemperatures(saved(bytes), { timePerStep: 5 })).tables[0].times];
  assert.equal([await timesOf(none), await timesOf(groups)], [range(12).map((step) => 5 * step), [0, 50, 100]]);
});

withH5py("data in other files are refused as such, and never passed over", async () => {
  const link = (path) => ({ link: path, file: "more.h5" });
  const steps = Object.assign(
    {},
    ...range(3).map((step) => ({ [`/R/${step}/T`]: dataset(ROWS[step]), [`/R/${step}@time`]: step })),
  );
  const files = hdf5Files({
    temperatures: { ...OVEN, "/Temperatures": link("/T") },
    ids: { ...OVEN, "/NodeIds": link("/I") },
    step: { "/NodeIds": OVEN["/NodeIds"], ...steps, "/R/3": link("/R/3") },
    group: { "/Results": link("/") },
    storage: { ...OVEN, "/Temperatures": { external: "raw.bin", options: { shape: [12, 13] } } },
  });
  await assertRefused(harden(files.temperatures), /\/Temperatures is an external link to \/T in more.h5/);
  await assertRefused(harden(files.ids), /\/NodeIds is an external link/);
  await assertRefused(harden(files.step), /\/R\/3\/T lies behind \/R\/3, an external link/);
  await assertRefused(harden(files.group), /the external links \/Results are not followed/);
  await assertRefused(harden(files.storage), /\/Temperatures has external storage/);
  assert.match((await inspectFile(saved(files.storage), disk)).whyNoCurves, /external storage/);
});

test.run();
