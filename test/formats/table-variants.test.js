import { join } from "node:path";
import fc from "fast-check";
import * as assert from "uvu/assert";
import { Findings } from "../../src/base/findings.ts";
import { readMaterial } from "../../src/fatigue/read/read-material.ts";
import { readColumns } from "../../src/formats/csv/columns.ts";
import { readTemperatureCsv } from "../../src/formats/csv/temperatures.ts";
import { inspectFile } from "../../src/inspect/inspect.ts";
import { Inputs } from "../../src/io/inputs.ts";
import { withText } from "../../src/io/text.ts";
import { disk } from "../../src/node/disk.ts";
import { grid, heldDegree, JMAK_LINE, meshLines, sectionLines } from "../support/decks.js";
import { assertRefused, assertWarns, folderWith, map } from "../support/jobs.js";
import { assertClose, range } from "../support/numbers.js";
import { suite } from "../support/suite.js";

const test = suite("table variants");

/** A file with this text, in which " / " ends a line. */
function saved(text) {
  const path = join(folderWith({ "t.csv": text.replaceAll(" / ", "\n") }), "t.csv");
  return { path, at: { file: path } };
}

/** By node, its times and values in turn. */
async function curvesIn(text) {
  const [curves, findings] = [{}, new Findings()];
  let [ids, units] = [];
  const add = (id, time, value) => {
    curves[id] = [...(curves[id] ?? []), time, value];
  };
  const sink = {
    columns: (nodeIds) => {
      ids = [...nodeIds];
    },
    step: (time, values) => ids.map((id, column) => add(id, time, values[column])),
    curve: (id, times, values) => times.map((time, step) => add(id, time, values[step])),
  };
  const sinkFor = ({ time, temperature }) => {
    units = `${time?.unit ?? "-"} ${temperature?.unit ?? "-"}`;
    return sink;
  };
  await withText(new Inputs(disk), saved(text), (source) => readTemperatureCsv(source, sinkFor, findings));
  return { curves, units, warnings: findings.warnings };
}

async function columnsIn(text, wanted = { fewest: 2 }) {
  const findings = new Findings();
  const { columns } = await readColumns(new Inputs(disk), saved(text), findings, wanted);
  return { columns: columns.map((column) => [...column]), warnings: findings.warnings };
}

const CURVES = { 7: [0, 20, 1200, 185.5], 12: [0, -5, 1200, 190] };

test("one pair of curves, as spreadsheets, loggers and scripts write it", async () => {
  const forms = [
    "sep=; / Ofen 3;; / 12.03.2024;14:22 / 2024;; /  / Zeit [s];Knoten 7;Knoten 12; / ;°C;°C / 0;20;−5; / ;; / 1200;185,5;190;;",
    '"Oven; run ""A""" / "Time\n[s]","T7\n[C]","Node 12" / "0","20","-5" / "1200","185,5","190"',
    "time;7;12 / 0,0;20,0;-5,0 / 1.200,0;185,5;190,0",
    'time,7,12 / 0,20,-5 / "1,200.0",185.5,190',
    "time;7;12 / 0;20;-5 / 1\u00a0200;185,5;190 / ",
    "time;7;12 / 0;20;-5 / 1'200;185.5;190",
    "Time [s]  Node 7  Node 12 / 0 20 -5 / 1200\t185,5  190",
    "time,\t7,\t12 / 0,\t20,\t-5 / 1200,\t185.5,\t190 # peak",
    "time\t7\t12 / 0\t20\t-5 / 1200   185.5   190",
    "% t|7|12 / ######## / 0|20|-5 / # remark / 1.2D3|185.5|190",
    "time,7E+00,1.2e1 / 0,20,-5 / 1200,185.5,190",
    ",time,7,12 / 0,0,20,-5 / 1,1200,185.5,190",
    ";Zeit;7;12 / ;0;20;-5 / ;1200;185,5;190",
    "time,7,12 / 00:00:00,20,-5 / 00:20:00,185.5,190",
    "time;7;12 / 23:50:00,5;20;-5 / 00:10:00,5;185,5;190",
    "time [mm:ss],7,12 / 00:00,20,-5 / 20:00,185.5,190",
    "time [hh:mm],7,12 / 23:50,20,-5 / 0:10,185.5,190",
    "time,7,12 / 11:50 PM,20,-5 / 12:10 AM,185.5,190",
    "Timestamp,7,12 / 2024-02-29 23:50:00,20,-5 / 2024-03-01 00:10:00,185.5,190",
    "time,7,12 / 2024-03-31T01:50:00+01:00,20,-5 / 2024-03-31T03:10:00+02:00,185.5,190",
    "Datum;Uhrzeit;7;12 / 31.12.2023;23:50;20;-5 / 01.01.2024;00:10;185,5;190",
    "Date/Time,7,12 / 01/02/2024 23:50,20,-5 / 02/02/2024 00:10,185.5,190",
    "Date/Time,7,12 / 1/2/2024 11:50:00 PM,20,-5 / 1/3/2024 12:10:00 AM,185.5,190",
    "time 7 12 / 2024-02-29 23:50:00 20 -5 / 2024-03-01 00:10:00 185.5 190",
    "NODE;t=0 s;t=1.200,0 s / 7;20;185,5 / 12;-5;190",
    "% Node,x,y,z,T (degC) @ t=0,T (degC) @ t=1200 / 7,0.5,0,0,20,185.5 / 12,1,0,0,-5,190",
    "node,23:50:00,00:10:00 / Node 7,20,185.5 / Node 12,-5,190",
    "Knoten;Zeit;Temperatur / -;s;°C / 7;0;20 / 12;0;-5 / 7;1200;185,5 / 12;1200;190",
    "part,NID,x,t,T,remark / door,7,1,0,20, / door,7,1,1200,185.5,peak / roof,12,2,0,-5, / roof,12,2,1200,190,",
    "time,node,temp / 23:50:00,7,20 / 00:10:00,7,185.5 / 23:50:00,12,-5 / 00:10:00,12,190",
  ];
  for (const text of forms) {
    const { curves, warnings } = await curvesIn(text).catch((error) => assert.unreachable(`${text}: ${error.stack}`));
    assert.equal({ curves, warnings }, { curves: CURVES, warnings: [] }, text);
    assert.is((await inspectFile(saved(text).path, disk)).nodes, 2, text);
  }
});

test("units are found wherever a heading names them, and nowhere else", async () => {
  const units = {
    "time (min),7 [K]": "min K",
    "Zeit in Std.,T7_degF": "h F",
    "t/ms,Node 7 (°C)": "ms C",
    "time_min,7 in kelvin": "min K",
    "time,7 / [min],[℃]": "min C",
    "time,7 / # minutes,K": "min K",
    "min,K / time,7": "min K",
    "Times in minutes / Temperature: K / time,7": "min K",
    "Minutes,7": "min -",
    "Variant,F / door_F / time,7": "- -",
    "time,7 / min": "min -",
    "node,10 min": "min -",
    "node\\time [h],10 / ,°F": "h F",
    "Hold time,20,min / C-pillar at 185 C / Oven K / time,K7": "- -",
  };
  for (const [heading, expected] of Object.entries(units))
    assert.is((await curvesIn(`${heading} / 1,300`)).units, expected, heading);
  assert.is((await curvesIn("time,T7_F,T8_R / label,F,R / 0,20,20")).units, "- -");
  assertWarns(await curvesIn("time [shifts],7 / 0,20"), /"shifts" is no known unit of time/);
  await assertRefused(curvesIn("time,7 [K],8 [C] / 0,293,20"), /t.csv:1: .*temperatures in K and in C/);
  await assertRefused(curvesIn("node,30 s,1 min / 7,20,21"), /times in s and in min/);
});

test("a job honours those units, or refuses", async () => {
  const bake = (header, end, value, ...lines) => {
    const oven = [`${header},2,3,4`, ...[0, end].map((time) => [time, ...Array(4).fill(value)].join())];
    const files = { "source.k": [meshLines(grid()), sectionLines()], "t.csv": oven };
    return map(
      files,
      "TemperatureFile = t.csv",
      "Y_POS = &HISV#1",
      lines.some((line) => /JMAK/.test(line)) ? [] : JMAK_LINE,
      lines,
    );
  };
  const inMinutes = `JMAK_Parameter#1 = ALL;${1.114e-4 / 60};59830;2;0;8.314`;
  const jobs = [
    ["time [min],1", 10, 185, "TimeUnit = s"],
    ["time [min],1", 10, 185, "TimeUnit = min", inMinutes],
    ["time [s],1", 600, 185, "TimeUnit = min", inMinutes],
    ["time,1 [K]", 600, 458.15],
    ["time [ms],1 [°F]", 6e5, 365, "TimeUnit = s", "TemperatureUnit = F"],
  ];
  for (const job of jobs) {
    const { stress, summary } = await bake(...job);
    assertClose(stress.get(1).points[0].histories[0], heldDegree(185, 600), 1e-9, job[0]);
    assert.equal(
      summary.warnings.filter((text) => text.includes("t.csv")),
      [],
    );
  }
  await assertRefused(bake("time [h],1", 1, 185), /times are in h, and the time unit of t0 is not given/);
  await assertRefused(bake("time,1 [°C]", 1, 185, "TemperatureUnit = K"), /in C, but TemperatureUnit is K/);
  assertWarns((await bake("time,1", 1, 185, "TemperatureUnit = K")).summary, /look like degrees Celsius/);
  assertWarns((await bake("time,1 [K]", 1, 20)).summary, /look like degrees Celsius/);
  const systems = ["MapTemperature = YES", "SourceUnits = t-mm-s", "TargetUnits = kg-mm-ms"];
  assertWarns((await bake("time,1", 1, 185, "TimeUnit = min", ...systems)).summary, /not that of SourceUnits/);
  const { text } = await bake("time [min],1", 10, 185, "TimeUnit = s", ...systems);
  assert.is(Number(text.split("*DEFINE_CURVE")[1].split("\n")[3].slice(0, 20)), 6e5);
  const converted = await bake("time,1 [K]", 1, 300, "MapTemperature = YES");
  assert.is(Number(converted.text.split("*DEFINE_CURVE")[1].split("\n")[3].slice(20)), 26.85);
  for (const law of ["1e-4;59.83;2;0;8.314", "1e-4;59830;2;0;0.008314"])
    assertWarns((await bake("time,1", 1, 185, `JMAK_Parameter#1 = ALL;${law}`)).summary, /same energy unit/);
});

test("a fault is refused at its line, in the first row and the first column too", async () => {
  const faults = ["", "NaN", "-nan(ind)", "Inf", "****", "#####", "#N/A", "#DIV/0!", "#WERT!", "#NV", "1.#QNAN"];
  const sound = [
    ["1", "20", "21"],
    ["2", "22", "23"],
    ["3", "24", "25"],
  ];
  for (const fault of faults) {
    for (const [row, column] of [
      [0, 0],
      [0, 1],
      [1, 0],
      [2, 0],
      [2, 2],
    ]) {
      const rows = sound
        .with(row, sound[row].with(column, fault))
        .map((cells) => `${cells.join(";")} / `)
        .join("");
      const atItsLine = new RegExp(`t.csv:${row + 2}: (column ${column + 1} |this row has 2)`);
      for (const header of ["time;7;12", "node;0;60", "node;time;temperature"])
        await assertRefused(curvesIn(`${header} / ${rows}`), atItsLine);
      await assertRefused(columnsIn(`a;b;c / ${rows}`), atItsLine);
    }
    if (fault) await assertRefused(columnsIn(`load / 1 / ${fault} / 2`, { fewest: 1 }), /t.csv:3: /);
  }
  await assertRefused(curvesIn("time,7,12 / 0,NaN,NaN / 5,20,20"), /t.csv:2: column 2/);
  await assertRefused(curvesIn("time,7,12 / 0,, / 5,20,20"), /t.csv:2: this row has 1 value/);
  await assertRefused(columnsIn("a,b,c / 0,, / 5,20,20"), /t.csv:2: this row has 1 value/);
  await assertRefused(columnsIn("0,NaN,NaN / 5,20,20"), /t.csv:1: column 2/);
  await assertRefused(curvesIn("time,7 / 0,20 / Mean,20"), /t.csv:3: column 1 holds "Mean"/);
  await assertRefused(curvesIn("node,#DIV/0!,5 / 7,20,20"), /t.csv:1: "#DIV\/0!" is no time/);
  assertWarns(await curvesIn("time,7 / start,20 / 5,20"), /t.csv:2: .*starts with "start"/);
});

test("a file that is cut off says so, where that can be seen", async () => {
  await assertRefused(curvesIn("time,7,12 / 0,20,20 / 5,2"), /t.csv:3: .*the file ends in it/);
  assertWarns(await curvesIn("time,7 / 0,20.00 / 5,18"), /t.csv:3: the file may be cut off: it ends with "18"/);
  assertWarns(await columnsIn("0 2.15E+01 / 5 1.85"), /may be cut off/);
  const short = await curvesIn("node,time,T / 1,0,20 / 2,0,20 / 3,0,20 / 1,5,30 / ");
  assertWarns(short, /t.csv:3: the curve of node 2 ends at 0, and others at 5.*1 more of this kind/);
});

test("what can be read in two ways is refused, or warned of", async () => {
  const refused = [
    ["time;7 / 0;20 / 600;170 / 1.200;185", /t.csv:4: "1.200" is ambiguous: its point may mark decimals or thousands/],
    ['time,7 / 0,20 / "1,200",185', /t.csv:3: "1,200" is ambiguous: its comma/],
    ["node;0;1.200 / 7;20;185", /t.csv:1: "1.200" is ambiguous/],
    ["time;7 / 0;20,5 / 1.200;185", /t.csv:3: column 1 holds "1.200", which is ambiguous/],
    ["time,7 / 0,20,5", /With decimal commas, separate the cells by semicolons/],
    ["time,7 / 00:00,20 / 20:00,185", /t.csv:2: "00:00" may be hours and minutes, or minutes and seconds/],
    ["time,7 / 01/02/2024 10:00,20 / 01/05/2024 10:00,185", /t.csv:3: .* may have its day or its month first/],
    ["time,7 / 0:00:00,20 / 600,185", /t.csv:3: "600" is no clock time/],
    [",7,12 / 0,20,20", /no header says/],
  ];
  for (const [text, message] of refused) await assertRefused(curvesIn(text), message);
  assertWarns(await columnsIn("1.000;210 / 100.000;133"), /"1.000" is read as 1, but its point may mark/);
  assert.equal(await columnsIn("1.000;210 / 1.000.000;67,5"), {
    columns: [
      [1e3, 1e6],
      [210, 67.5],
    ],
    warnings: [],
  });
  assert.equal(await columnsIn("1;1,125 / 2;2 / 3;0,5"), {
    columns: [
      [1, 2, 3],
      [1.125, 2, 0.5],
    ],
    warnings: [],
  });
});

test("remarks beside the numbers are left out, and a number among them is not", async () => {
  assert.equal((await columnsIn("x;y;note / 1;2; / 3;4,5;checked; twice")).columns, [
    [1, 3],
    [2, 4.5],
  ]);
  await assertRefused(columnsIn("x,y,z / 1,2,about 3 / 4,5,6"), /t.csv:3: this row has 3 values/);
  await assertRefused(columnsIn("time,load / ,0 / 1,5"), /t.csv:2: column 1 is empty/);
  assertWarns(await columnsIn("time,load / about 0,0 / 1,5"), /t.csv:2: this line holds numbers/);
});

test("a mark that first comes far down is judged there", async () => {
  const wholes = range(70_000)
    .map((row) => `${row};100\n`)
    .join("");
  assert.is((await columnsIn(`${wholes}70000;1,5\n`)).columns[1].at(-1), 1.5);
  await assertRefused(columnsIn(`${wholes}70000;1.500\n`), /t.csv:70001: "1.500" is ambiguous/);
});

test("a cell of megabytes is refused like any other", async () => {
  await assertRefused(curvesIn(`time,"${"a".repeat(1e7)}" / 0,20`), /no header says/);
  await assertRefused(curvesIn(`time${"(a".repeat(1e6)},7 / 0,0.${"0".repeat(1e6)}x`), /t.csv:2: column 2 holds/);
});

test("any numbers come back, in any dialect", async () => {
  const number = fc.oneof(fc.integer({ min: -2000, max: 2000 }), fc.double({ noNaN: true, noDefaultInfinity: true }));
  const dialect = fc.record({
    rows: fc.array(fc.tuple(number, number, number), { maxLength: 6 }),
    marks: fc.constantFrom(",.", ";.", ";,", "\t.", "\t,", " .", " ,", "|."),
    quote: fc.constantFrom("", '"'),
    title: fc.constantFrom("", "Table 3, rev. 2\n\n", "# a;b\n", "x y z\n"),
    isClosed: fc.boolean(),
    end: fc.constantFrom("\n", "\r\n", "\r", "\n\n"),
  });
  const holds = async ({ rows: some, marks: [separator, mark], quote, title, isClosed, end }) => {
    const rows = [...some, [0.5, 1, 2]].map((row) => row.map((value) => value + 0));
    const lineOf = (row) => row.map((value) => quote + String(value).replace(".", mark) + quote).join(separator);
    const { columns } = await columnsIn(title + rows.map((row) => lineOf(row) + (isClosed ? separator : "")).join(end));
    assert.equal(
      columns,
      range(3).map((column) => rows.map((row) => row[column])),
    );
  };
  await fc.assert(fc.asyncProperty(dialect, holds), { seed: 10, numRuns: 300 });
});

test("load histories with decimal commas or clock times", async () => {
  const history = { fewest: 1, hasTime: true };
  for (const text of ["Last / 1,5 / -2,25 / 3", "1,5 / 3 / -2,25", '"1,5" / "-2,25" / "3"', "1,5; / −2,25; / 3;"])
    assert.equal(
      (await columnsIn(text, history)).columns.map((column) => column.sort()),
      [[-2.25, 1.5, 3]],
      text,
    );
  assert.equal((await columnsIn("Run 3 / 0,5 / 1,25", history)).columns, [
    [0, 1],
    [5, 25],
  ]);
  assertWarns(await columnsIn("Last / 1,5 / -2,25", { ...history, areCounted: true }), /may be decimal marks/);
  await assertRefused(columnsIn("2 / 0,5 / 1,25", history), /t.csv:2: this row has 2 values, where 1 is needed/);
  assert.equal((await columnsIn("Zeit;F / 23:59:59,9;1,5 / 00:00:00,1;2", history)).columns, [
    [0, 0.2],
    [1.5, 2],
  ]);
});

test("material constants, as they are typed and pasted", async () => {
  const read = (text) => readMaterial(new Inputs(disk), { material: saved(text).path });
  assert.equal(await read("\u200bE\u00a0= 70 000 # MPa\rnu = 0,33 $ - / b = −9×10⁻²"), {
    E: 70000,
    nu: 0.33,
    b: -0.09,
  });
  await assertRefused(read("E = 70,000"), /t.csv:1: E: .*decimals or thousands/);
});

test.run();
