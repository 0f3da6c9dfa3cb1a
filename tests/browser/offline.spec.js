import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliDecompressSync, gunzipSync, gzipSync } from "node:zlib";
import { App, expect, test } from "./app.js";

const isReady = (page) => expect(page.locator("[data-offline]")).toContainText("Ready for offline use");
const marker = (page) => page.locator("meta[name=description]").getAttribute("content");

/** A copy of the site with one change, finished as a build would finish it. */
function nextBuild(folder) {
  cpSync("dist", folder, { recursive: true });
  const page = join(folder, "index.html");
  writeFileSync(page, readFileSync(page, "utf8").replace(/(name="description" content=")/, "$1NEXT "));
  execFileSync("node", ["scripts/finish-site.mjs", folder]);
  return folder;
}

test("after one visit everything works with the server stopped", async ({ app, page, site }) => {
  await app.open();
  await isReady(page);
  await site.stop();
  await page.reload();
  await app.calibrateCfv();
  expect(await page.evaluate(async () => (await document.fonts.load('1em "Calc Math"')).length)).toBe(1);
  expect(await page.evaluate(async () => (await fetch("samples/pdp.csv")).ok)).toBe(true);
  await app.open("pdp-calibration");
  await app.upload("points", "tests/cases/2-files/workbook.xlsx");
  await app.expectStatus("pass");
});

test("a new version is announced, and takes over only when the user agrees", async ({ app, page, context, site }, info) => {
  await app.calibrateCfv();
  await isReady(page);
  site.folder = nextBuild(info.outputPath("next"));
  await page.reload();
  await expect(page.locator(".notices")).toContainText("new version");
  const later = new App(await context.newPage(), site);
  await page.close();
  await site.stop();
  await later.open("cfv-calibration");
  expect(await marker(later.page)).not.toContain("NEXT");
  await Promise.all([later.page.waitForEvent("load"), later.click("Update now")]);
  expect(await marker(later.page)).toContain("NEXT");
  await later.expectValue("C_d", 0.986902, 2e-6);
});

test("a broken download leaves the old version working", async ({ app, page, site }, info) => {
  await app.open();
  await isReady(page);
  site.folder = nextBuild(info.outputPath("broken"));
  const module = readdirSync(site.folder).find((name) => name.endsWith(".wasm"));
  writeFileSync(join(site.folder, module), "cut short");
  const ending = await page.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    const worker = registration.installing;
    return worker ? new Promise((done) => (worker.onstatechange = () => done(worker.state))) : "redundant";
  });
  expect(ending).toBe("redundant");
  await site.stop();
  await page.reload();
  await app.calibrateCfv();
  expect(await marker(page)).not.toContain("NEXT");
  await expect(page.locator("[data-notice=update]")).toHaveCount(0);
});

test("the site can be installed, and is at most 2 MB gzipped", async ({ app, page, context }) => {
  await app.open();
  const { errors, data } = await (await context.newCDPSession(page)).send("Page.getAppManifest");
  expect([errors, JSON.parse(data).display]).toEqual([[], "standalone"]);
  const files = readdirSync("dist", { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile() && !/\.(br|gz)$/.test(entry.name));
  const sizes = files.map((entry) => gzipSync(readFileSync(join(entry.parentPath, entry.name))).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(2_000_000);
});

test("the build has compressed copies, and they are not kept for offline use", () => {
  const module = join("dist", readdirSync("dist").find((name) => name.endsWith(".wasm")));
  expect(brotliDecompressSync(readFileSync(`${module}.br`)).equals(readFileSync(module))).toBe(true);
  expect(gunzipSync(readFileSync(`${module}.gz`)).equals(readFileSync(module))).toBe(true);
  expect(readFileSync("dist/service-worker.js", "utf8")).not.toMatch(/\.(br|gz)"/);
});

test("a browser without WebAssembly is told so", async ({ page, site }) => {
  await page.addInitScript(() => delete window.WebAssembly);
  await page.goto(site.url);
  await expect(page.locator("body")).toContainText("cannot run calc1065");
});
