// The site's size, and how it starts and answers with the processor slowed four times.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { SITE, median, pause, report, withPage } from "./harness.js";

const files = readdirSync(SITE, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
const gzipped = files.reduce((sum, file) => sum + gzipSync(readFileSync(join(file.parentPath, file.name))).length, 0);

/**
 * Runs in the page, and times the next key in three ways: to the end of the frame with the changed figure, to a timer
 * after that frame, and to its presentation, which Chromium rounds to 8 ms and does not report under 16 ms.
 */
function timeNextKey(output) {
  const figure = document.querySelector(`[data-output="${output}"]`);
  const [before, times] = [figure.dataset.value, (globalThis.times = { presented: 16 })];
  globalThis.observer?.disconnect();
  globalThis.observer = new PerformanceObserver((list) => list.getEntriesByName("keydown").forEach(({ duration }) => (times.presented = duration)));
  globalThis.observer.observe({ type: "event", durationThreshold: 16 });
  const onFrame = (began) => {
    // A figure that came in a later frame than the key's own is not timed.
    if (figure.dataset.value === before) return;
    // An ordinary task would wait behind Chromium's autofill, which runs once the frame has gone.
    globalThis.scheduler.postTask(() => (times.painted = performance.now() - began), { priority: "user-blocking" });
    setTimeout(() => (times.free = performance.now() - began));
  };
  addEventListener("keydown", ({ timeStamp }) => requestAnimationFrame(() => onFrame(timeStamp)), { once: true, capture: true });
}

/** Nothing is asked of the page while it is being timed. */
async function keystroke(page, output, key) {
  await page.evaluate(timeNextKey, output);
  await pause(1.5);
  await page.keyboard.press(key);
  await pause(0.5);
  const times = await page.evaluate(() => globalThis.times);
  if (!times.free) throw new Error(`${output} did not change in the frame of the keystroke`);
  return times;
}

await withPage(async ({ page, url }) => {
  console.log("Tablet, with the processor slowed four times");
  report("the whole site, gzipped", gzipped, "bytes", "≤ 1200000");
  await page.goto(url);
  await page.locator('[data-offline="ready"]').waitFor();
  await page.addInitScript(() => addEventListener("calc1065-started", () => requestAnimationFrame(() => setTimeout(() => (globalThis.usable = performance.now())))));
  await (await page.context().newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: 4 });
  const starts = [];
  for (let round = 0; round < 7; round++) {
    await page.reload();
    await pause(2);
    starts.push(await (await page.waitForFunction(() => globalThis.usable)).jsonValue());
  }
  report("cached start", median(starts), "ms", "≤ 1000");
  const forms = [["humidity-dewpoint", "T_dew", "x_H2O"], ["cfv-calibration", "d_t", "C_d"], ["emission-test", "alpha", "e_NOx"]];
  for (const [id, input, output] of forms) {
    await page.goto(`${url}#/${id}`);
    await page.locator(`[data-input="${input}"]`).waitFor();
    await page.locator(".toolbar .primary").click();
    await page.locator(`[data-output="${output}"]`).waitFor();
    await page.locator(`[data-input="${input}"]`).press("End");
    const keys = [];
    for (let round = 0; round < 31; round++) keys.push(await keystroke(page, output, round % 2 ? "Backspace" : "5"));
    const middle = (name) => median(keys.map((times) => times[name]));
    report(`keystroke to painted result, ${id}`, middle("painted"), "ms", "≤ 50");
    report("  until it is presented", middle("presented"), "ms");
    report("  until the page is free again", middle("free"), "ms");
  }
});
