// Times keystrokes in a procedure's form.
import { median, pause } from "./harness.js";

/**
 * Runs in the page, and times the next key in three ways: to the end of its frame, to a timer after that frame, and to
 * its presentation, which Chromium rounds to 8 ms and does not report under 16 ms.
 */
function timeNextKey(watched) {
  const text = () => document.querySelector(watched).textContent;
  const [before, times] = [watched && text(), (globalThis.times = { presented: 16 })];
  globalThis.observer?.disconnect();
  globalThis.observer = new PerformanceObserver((list) => list.getEntriesByName("keydown").forEach(({ duration }) => (times.presented = duration)));
  globalThis.observer.observe({ type: "event", durationThreshold: 16 });
  const onFrame = (began) => {
    // A figure that came in a later frame than the key's own is not timed.
    if (watched && text() === before) return;
    // An ordinary task would wait behind Chromium's autofill, which runs once the frame has gone.
    globalThis.scheduler.postTask(() => (times.painted = performance.now() - began), { priority: "user-blocking" });
    setTimeout(() => (times.free = performance.now() - began));
  };
  addEventListener("keydown", ({ timeStamp }) => requestAnimationFrame(() => onFrame(timeStamp)), { once: true, capture: true });
}

export async function slowDown(page) {
  await (await page.context().newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: 4 });
}

export async function openExample(page, url, id) {
  await page.goto(`${url}#/${id}`);
  await page.reload();
  await page.locator(".toolbar .primary").click();
  await page.locator('[data-status="pass"], [data-status="fail"]').waitFor();
}

/**
 * Adds a decimal and takes it away in turns, `rest` seconds apart, and gives each timing's median. The text of the
 * element `watched`, if there is one, must change each time. Nothing is asked of the page while it is being timed.
 */
export async function timeField(page, input, { count, rest, watched }) {
  const field = page.locator(`[data-input="${input}"]`);
  const value = await field.inputValue();
  if (!value.includes(".")) await field.fill(`${value}.0`);
  await field.press("End");
  await pause(0.5);
  const keys = [];
  for (let round = 0; round < count; round++) {
    await page.evaluate(timeNextKey, watched);
    await pause(rest - 0.5);
    await page.keyboard.press(round % 2 ? "Backspace" : "5");
    await pause(0.5);
    keys.push(await page.evaluate(() => globalThis.times));
    if (!keys.at(-1).free) throw new Error(`a keystroke in ${input} did not show in its own frame`);
  }
  await field.fill(value);
  return Object.fromEntries(Object.keys(keys[0]).map((name) => [name, median(keys.map((times) => times[name]))]));
}
