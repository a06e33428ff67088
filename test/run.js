// Runs the *.test.js files, or those whose paths hold one of the arguments, side by side, and ends with one plain line.
import { fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";

// No test needs these certificates, and loading them doubles the start of each of the many processes.
delete process.env.NODE_EXTRA_CA_CERTS;

const MOST_AT_ONCE = 4;
const wanted = process.argv.slice(2);
// The large ones first, so that none of them is left to run alone at the end.
const waiting = readdirSync(import.meta.dirname, { recursive: true })
  .filter((name) => name.endsWith(".test.js") && (wanted.length === 0 || wanted.some((word) => name.includes(word))))
  .map((name) => join(import.meta.dirname, name))
  .sort((a, b) => statSync(b).size - statSync(a).size);
const total = { passed: 0, failed: 0, skipped: [] };

/** A process takes one file after the other, since its start costs more than many a file. */
async function work() {
  const child = fork(join(import.meta.dirname, "support/run-suites.js"), { silent: true });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => output.push(chunk));
  const show = () => {
    const text = String(Buffer.concat(output.splice(0))).replace(/^.*(Total|Passed|Skipped|Duration): .*$/gm, "");
    if (text.trim()) console.log(text.trim());
  };
  let [file, tally] = [undefined, { passed: 0, failed: 0, skipped: [] }];
  const next = () => {
    file = waiting.shift();
    file ? child.send(file) : child.disconnect();
  };
  child.on("message", (soFar) => {
    tally = soFar;
    show();
    next();
  });
  next();
  const [[status]] = await Promise.all([once(child, "exit"), once(child.stdout, "close")]);
  show();
  const brokeOff = file !== undefined || (status !== 0 && tally.failed === 0);
  if (brokeOff) console.log(`FAIL ${file ?? "a test process"} broke off`);
  total.passed += tally.passed;
  total.failed += tally.failed + Number(brokeOff);
  total.skipped.push(...tally.skipped);
  if (waiting.length > 0) await work();
}

await Promise.all(Array.from({ length: Math.min(MOST_AT_ONCE, availableParallelism(), waiting.length) }, work));
for (const line of total.skipped) console.log(`skipped: ${line}`);
console.log(`${total.passed} passed, ${total.failed} failed, ${total.skipped.length} skipped`);
if (total.failed > 0 || total.passed === 0) process.exitCode = 1;
