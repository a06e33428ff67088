import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { exampleFiles } from "../../src/map/example/files.ts";
import { allCommands } from "../support/help.js";
import { CLI, folderWith } from "../support/jobs.js";
import { suite } from "../support/suite.js";

const test = suite("help and completion");
const withBash = test.needing(spawnSync("bash", ["-c", "type mapfile"]).status === 0, "bash 4");

test("the help of each command has an example of it", () => {
  const commands = allCommands();
  assert.ok(commands.length >= 11, `only ${commands.length} commands`);
  for (const [name, help] of commands) assert.match(help, new RegExp(`^Examples:.*meshferry ${name}`, "ms"), name);
});

withBash("bash completes commands, options, choices and keys, leaves files to itself, and runs nothing", () => {
  const cwd = folderWith(exampleFiles());
  const completed = (...words) => {
    const script = `meshferry() { "$NODE" "$CLI" "$@"; }; eval "$(meshferry completion)"
      COMP_WORDS=(meshferry "$@"); COMP_CWORD=$#; $(complete -p meshferry | sed 's/.*-F //'); echo "\${COMPREPLY[*]}"`;
    const env = { PATH: process.env.PATH, HOME: cwd, SHELL: "/bin/bash", NODE: process.execPath, CLI };
    const { stdout, stderr } = spawnSync("bash", ["--norc", "-c", script, "bash", ...words], {
      cwd,
      env,
      encoding: "utf8",
    });
    return stderr || stdout.trim();
  };
  assert.is(completed("in"), "init inspect");
  assert.is(completed("map", "mapping.in", "--q"), "--quiet");
  assert.is(completed("fatigue", "lcf"), "lcf-linear lcf-plastic");
  assert.is(completed("batch", "--engine", "s"), "slurm");
  assert.is(completed("map", "mapping.in", "--set", "MapStr"), "MapStress= MapStrain=");
  assert.is(completed("map", ""), "");
  assert.is(completed("mapping.in", "m."), "");
  assert.not.ok(existsSync(join(cwd, "result.dynain")));
});

test.run();
