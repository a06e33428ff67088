import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import * as assert from "uvu/assert";
import { servePage } from "../../src/node/page-server.ts";
import { CLI, cli, folderWith } from "../support/jobs.js";
import { ROOT, suite } from "../support/suite.js";
import { PAGE } from "../support/web-page.js";

const test = suite("page server");

/** The path goes out as it is written. */
async function ask(port, options) {
  const [response] = await once(request({ host: "127.0.0.1", port, agent: false, ...options }).end(), "response");
  return { status: response.statusCode, headers: response.headers, body: Buffer.concat(await response.toArray()) };
}

test("it gives out the page and nothing else, refuses a busy port, and stops on Ctrl-C", async () => {
  const server = spawn(process.execPath, [CLI, "web", "--port", "0"], { cwd: ROOT });
  try {
    const [, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(await once(server.stdout, "data"));
    const page = await ask(port, { path: "/?from=mail" });
    assert.ok(page.body.equals(readFileSync(PAGE)));
    assert.is(page.headers["content-type"], "text/html; charset=utf-8");
    const statuses = (list) => Promise.all(list.map(async (options) => (await ask(port, options)).status));
    const paths = ["/package.json", "/cli.js", "/../package.json", "/%2e%2e/package.json", "//", "/%"];
    assert.equal(await statuses(paths.map((path) => ({ path }))), Array(paths.length).fill(404));
    assert.equal(await statuses(["HEAD", "POST", "PUT", "DELETE"].map((method) => ({ method }))), [200, 405, 405, 405]);
    const hosts = [`localhost:${port}`, "other.test", `127.0.0.1.other.test:${port}`, "mylocalhost"];
    assert.equal(await statuses(hosts.map((host) => ({ headers: { host } }))), [200, 403, 403, 403]);

    const second = cli(["web", "--port", port]);
    assert.equal([second.status, second.stdout], [2, ""]);
    assert.match(second.stderr, `--port ${port}: this port is in use. Choose another`);
    server.kill("SIGINT");
    assert.equal(await once(server, "exit"), [0, null]);
  } finally {
    server.kill("SIGKILL");
  }
});

test("it listens on the loopback address only", async () => {
  const server = await servePage(new Uint8Array(1), 0);
  const { address } = server.address();
  server.close();
  assert.is(address, "127.0.0.1");
});

test("--write saves the page with its licences, but not over a model", () => {
  const folder = folderWith({ "crash.k": "*KEYWORD" });
  assert.is(cli(["web", "--write", "page.html"], folder).status, 0);
  const page = readFileSync(join(folder, "page.html"), "utf8");
  assert.ok(page === readFileSync(PAGE, "utf8"));
  for (const holder of ["three.js authors", "The HDF Group", "NIST", "Apache License"])
    assert.ok(page.includes(holder), holder);
  for (const words of [
    ["--write", "crash.k"],
    ["--write"],
    ["--port", "70000"],
    ["--port", "x"],
    ["--port", "1", "--write", "a.html"],
  ])
    assert.is(cli(["web", ...words], folder).status, 2, words.join(" "));
  assert.is(readFileSync(join(folder, "crash.k"), "utf8"), "*KEYWORD");
  assert.match(cli(["web", "--help"]).stdout, "meshferry web --write meshferry.html");
});

test.run();
