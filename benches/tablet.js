// The site's size, and how it starts and answers with the processor slowed four times.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { SITE, median, pause, report, withPage } from "./harness.js";
import { openExample, slowDown, timeField } from "./keystroke.js";

const files = readdirSync(SITE, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile() && !/\.(br|gz)$/.test(entry.name));
const gzipped = files.reduce((sum, file) => sum + gzipSync(readFileSync(join(file.parentPath, file.name))).length, 0);

/** A small form, a calibration, and the slowest that `fields.js` finds, each with a field. */
const FIELDS = [
  ["humidity-dewpoint", "T_dew"],
  ["cfv-calibration", "d_t"],
  ["emission-test", "alpha"],
  ["emission-test", "std_NOx"],
  // This changes the criteria alone, which only a tall screen shows beside it.
  ["cycle-validation", "T_max", 1800],
  ["part86-ssv-comparison", "P_B"],
];

/** In seconds. They are spread, so that keys meet every stage of the drawing that the key before them began. */
const RESTS = Array.from({ length: 31 }, (_, index) => 0.6 + 0.12 * index);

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
  for (const [id, input, height = 800] of FIELDS) {
    await page.setViewportSize({ width: 1280, height });
    await openExample(page, url, id);
    const { painted, nineInTen, presented, free, whole } = await timeField(page, input, { rests: RESTS, mustShow: true });
    report(`keystroke to painted result: ${id}, ${input}`, painted, "ms", "≤ 50");
    report("  nine keys in ten", nineInTen, "ms");
    report("  until it is presented", presented, "ms");
    report("  until the page is free again", free, "ms");
    report("  until figures off screen are painted too", whole, "ms");
    report("  in steady typing", (await timeField(page, input, { rests: Array(21).fill(0.6), mustShow: true })).painted, "ms", "≤ 50");
    report("  from a refused entry back to a result", (await timeField(page, input, { rests: Array(21).fill(0.8), mustShow: true, slip: "x" })).painted, "ms", "≤ 50");
  }
});
