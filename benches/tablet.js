// The site's size, and how it starts and answers with the processor slowed four times.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { SITE, median, pause, report, withPage } from "./harness.js";
import { openExample, slowDown, timeField } from "./keystroke.js";

const files = readdirSync(SITE, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile() && !/\.(br|gz)$/.test(entry.name));
const gzipped = files.reduce((sum, file) => sum + gzipSync(readFileSync(join(file.parentPath, file.name))).length, 0);

/** A small form, a calibration and the largest forms, each with a field. `fields.js` looks for slower ones. */
const FIELDS = [
  ["humidity-dewpoint", "T_dew"],
  ["cfv-calibration", "d_t"],
  ["emission-test", "alpha"],
  ["emission-test", "std_NOx"],
  ["cycle-validation", "T_max"],
  ["part86-ssv-comparison", "P_B"],
];

await withPage(async ({ page, url }) => {
  console.log("Tablet, with the processor slowed four times");
  report("the whole site, gzipped", gzipped, "bytes", "≤ 2000000");
  await page.goto(url);
  await page.locator('[data-offline="ready"]').waitFor();
  await page.addInitScript(() => addEventListener("calc1065-started", () => requestAnimationFrame(() => setTimeout(() => (globalThis.usable = performance.now())))));
  await slowDown(page);
  const starts = [];
  for (let round = 0; round < 7; round++) {
    await page.reload();
    await pause(2);
    starts.push(await (await page.waitForFunction(() => globalThis.usable)).jsonValue());
  }
  report("cached start", median(starts), "ms", "≤ 1000");
  await page.setViewportSize({ width: 1280, height: 800 });
  for (const [id, input] of FIELDS) {
    await openExample(page, url, id);
    report(`median keystroke: ${id}, ${input}`, await timeField(page, input, { keys: 21, mustShow: true }), "ms", "≤ 100");
  }
});
