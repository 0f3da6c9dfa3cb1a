// Trunk's last step: typesets the manual, gives the loader a hashed name and the service worker its list of files, and
// writes compressed copies. With a folder as its argument, it does the last two again for a site that has been changed.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { typesetManual } from "./manual.mjs";

const site = process.argv[2] ?? process.env.TRUNK_STAGING_DIR ?? "dist";
const SERVICE_WORKER = "service-worker.js";
const COPY = /\.(br|gz)$/;
const COMPRESSED_ALREADY = /\.(png|woff2)$/;

/** @param {string | Buffer} content */
const sha256 = (content) => createHash("sha256").update(content).digest("hex");

/**
 * @param {string} file
 * @param {string | RegExp} old
 * @param {string} text
 */
function replaceIn(file, old, text) {
  const parts = readFileSync(join(site, file), "utf8").split(old);
  if (parts.length !== 2) throw new Error(`${file} should hold ${old} once`);
  writeFileSync(join(site, file), parts.join(text));
}

/** Without the compressed copies, which a server sends in their place and a browser never asks for by name. */
function files() {
  const paths = readdirSync(site, { recursive: true, encoding: "utf8" }).map((path) => path.replaceAll("\\", "/"));
  return paths.filter((path) => !COPY.test(path) && statSync(join(site, path)).isFile()).sort();
}

function hashes() {
  const cached = files().filter((path) => path !== SERVICE_WORKER);
  return Object.fromEntries(cached.map((path) => [path, sha256(readFileSync(join(site, path)))]));
}

if (existsSync(join(site, "boot.js"))) {
  const name = `boot-${sha256(readFileSync(join(site, "boot.js"))).slice(0, 16)}.js`;
  renameSync(join(site, "boot.js"), join(site, name));
  replaceIn("index.html", 'src="boot.js"', `src="${name}"`);
}
typesetManual(join(site, "manual"));
const version = sha256(JSON.stringify(hashes())).slice(0, 16);
replaceIn("index.html", /(?:<meta name="build" content="\w+" \/>)?<title>/, `<meta name="build" content="${version}" /><title>`);
replaceIn(SERVICE_WORKER, /^const BUILD = .*$/m, `const BUILD = ${JSON.stringify({ version, files: hashes() })};`);
for (const path of files().filter((path) => !COMPRESSED_ALREADY.test(path))) {
  const content = readFileSync(join(site, path));
  writeFileSync(join(site, `${path}.br`), brotliCompressSync(content));
  writeFileSync(join(site, `${path}.gz`), gzipSync(content, { level: 9 }));
}
