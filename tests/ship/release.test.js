// What goes with a release: its notices, its size, and a server that behaves as a host does.
import assert from "node:assert/strict";
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { gunzipSync } from "node:zlib";
import { closeAll, dist, host, listCurrentFiles, root, scratch } from "../support/index.js";

const read = (path) => readFileSync(join(dist, path), "utf8");
after(closeAll);

test("dist/ has every path of release 0.1.0", () => {
  const released = ["index.html", "panelsheet.html", "assets", "embed.js", "embed.d.ts", "api/index.js", "api/index.d.ts", "api/package.json"];
  assert.deepEqual(released.filter((path) => !existsSync(join(dist, path))), []);
});

test("the notices hold our licences, and name what ships at its locked version", () => {
  const notices = read("LICENCES.txt");
  for (const ours of ["LICENSE-MIT", "LICENSE-APACHE"]) assert.ok(notices.includes(readFileSync(join(root, ours), "utf8").trim()), ours);
  const lock = readFileSync(join(root, "Cargo.lock"), "utf8");
  for (const crate of ["leptos", "rxing", "encoding_rs", "toml"]) {
    const versions = [...lock.matchAll(new RegExp(`name = "${crate}"\nversion = "(.*)"`, "g"))].map((match) => match[1]);
    assert.ok(versions.some((version) => notices.includes(`\n${crate} ${version}: `)), crate);
  }
  assert.match(notices, /^xz-decompress \S+: MIT/m);
  // The BSD notice of encoding_rs.
  assert.match(notices, /WHATWG[^]*Redistribution and use in source and binary forms/);
  assert.doesNotMatch(notices, /^proptest /m);
});

test("the API and the offline file carry the same notices", () => {
  const packed = read("panelsheet.html").match(/id="data-LICENCES.txt">([^<]+)/)[1];
  assert.equal(gunzipSync(Buffer.from(packed, "base64")).toString(), read("LICENCES.txt"));
  assert.equal(read("api/LICENCES.txt"), read("LICENCES.txt"));
});

const getOfflineFileSize = () => statSync(join(dist, "panelsheet.html")).size;

test("the offline file is at most 6 MB", { todo: "the file is over this budget: see docs/performance.md" }, () => {
  assert.ok(getOfflineFileSize() <= 6_000_000, `${getOfflineFileSize()} bytes`);
});

test("the offline file does not grow past 7.6 MB", () => {
  assert.ok(getOfflineFileSize() <= 7_600_000, `${getOfflineFileSize()} bytes`);
});

test("no file holds a path of the build machine", () => {
  const { CARGO_HOME, CARGO_TARGET_DIR, RUSTUP_HOME } = process.env;
  // A match must be specific, so a short directory such as /root is checked only with a hidden subdirectory.
  const directories = [root, `${homedir()}/.`, CARGO_HOME, CARGO_TARGET_DIR, RUSTUP_HOME].filter((path) => path?.length > 6);
  const forbidden = [...directories, "/registry/src/", "/git/checkouts/", "/toolchains/"];
  const paths = listCurrentFiles(dist);
  const matches = paths.flatMap((path) => {
    const bytes = readFileSync(join(dist, path));
    return forbidden.filter((text) => bytes.includes(text)).map((text) => `${path}: ${text}`);
  });
  assert.deepEqual(matches, []);
  // Panic locations are still present, so the search above reads the data that held the paths.
  assert.match(read(paths.find((path) => path.startsWith("assets/site-") && path.endsWith(".wasm"))), /\/dependencies\/[\w.+-]+\/src\//);
});

test("the server compresses, adds a folder's slash, and answers an unknown address with 404.html", async () => {
  const folder = scratch();
  const page = "<p>A sheet</p>".repeat(100);
  mkdirSync(join(folder, "A.1"));
  writeFileSync(join(folder, "A.1/index.html"), page);
  writeFileSync(join(folder, "404.html"), "No such page");
  const url = await host(folder, { base: "/docs/", compress: true });
  const found = await fetch(`${url}A.1?clock=70`);
  assert.deepEqual([found.url, found.headers.get("content-encoding"), await found.text()], [`${url}A.1/?clock=70`, "gzip", page]);
  assert.equal((await fetch(`${url}A.1/`, { headers: { "Accept-Encoding": "identity" } })).headers.get("content-encoding"), null);
  const missing = await fetch(`${url}B/timing/`);
  assert.deepEqual([missing.status, await missing.text()], [404, "No such page"]);
});
