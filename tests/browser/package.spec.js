import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "./app.js";
import { startDaemon } from "./daemon.js";

test("the lab's archive, unpacked elsewhere, serves the page", async ({ app, site }) => {
  execFileSync("scripts/package", ["--built"]);
  const [made, folder] = [join(process.env.CARGO_TARGET_DIR ?? "target", "package"), mkdtempSync(join(tmpdir(), "calc1065-"))];
  const named = (end) => join(made, readdirSync(made).find((name) => name.endsWith(end)));
  expect(execFileSync("python3", ["-m", "zipfile", "-l", named("site.zip")], { encoding: "utf8" })).toMatch(/^index\.html/m);
  execFileSync("tar", ["-xf", named(".tar.gz"), "-C", folder]);
  const own = (name) => join(folder, "calc1065", name);
  const daemon = await startDaemon(own("calc1065"), readFileSync(own("cell.toml"), "utf8"), { site: own("site") });
  try {
    site.url = daemon.url;
    await app.calibrateCfv();
    await app.expectStatus("pass");
  } finally {
    await daemon.stop();
    rmSync(folder, { recursive: true });
  }
});
