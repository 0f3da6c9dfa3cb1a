// Times keystrokes in a procedure's form.
import { median, pause } from "./harness.js";

/**
 * Runs in the page, and times the next key: to the end of its frame, to a timer after that frame, to the end of the last
 * frame that changes a figure, and to its presentation, which Chromium rounds to 8 ms and does not report under 16 ms.
 */
function timeNextKey() {
  const FRAMES_WATCHED = 4;
  const figures = () => [...document.querySelectorAll(".figure")];
  const texts = () => figures().map((own) => own.textContent);
  const [seen, times] = [[texts()], { presented: 16 }];
  globalThis.observer?.disconnect();
  globalThis.observer = new PerformanceObserver((list) => list.getEntriesByName("keydown").forEach(({ duration }) => (times.presented = duration)));
  globalThis.observer.observe({ type: "event", durationThreshold: 16 });
  const onFrame = (began) => {
    // An ordinary task would wait behind Chromium's autofill, which runs once the frame has gone.
    const atEnd = (name) => globalThis.scheduler.postTask(() => (times[name] = performance.now() - began), { priority: "user-blocking" });
    const isOwn = seen.push(texts()) === 2;
    if (isOwn) {
      atEnd("painted");
      setTimeout(() => (times.free = performance.now() - began));
    }
    if (isOwn || seen.at(-1).join() !== seen.at(-2).join()) atEnd("whole");
    if (seen.length <= FRAMES_WATCHED) requestAnimationFrame(() => onFrame(began));
  };
  addEventListener("keydown", ({ timeStamp }) => requestAnimationFrame(() => onFrame(timeStamp)), { once: true, capture: true });
  globalThis.outcome = () => {
    const isOnScreen = (box) => box.bottom > 0 && box.top < innerHeight;
    const differsFrom = (earlier) => figures().some((own, index) => own.textContent !== earlier[index] && isOnScreen(own.getBoundingClientRect()));
    return { times, isSeen: differsFrom(seen[0]), isLate: differsFrom(seen[1]) || texts().join() !== seen.at(-1).join() };
  };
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
 * Adds a decimal and takes it away in turns, a key after each of `rests` seconds, and gives each timing's median and the
 * time that nine keys in ten keep to. A figure on screen must be final in the key's own frame, and one must change if
 * `mustShow`. With a `slip`, each timed key deletes that wrong one. Nothing is asked of the page while it is being timed.
 */
export async function timeField(page, input, { rests, mustShow, slip }) {
  const field = page.locator(`[data-input="${input}"]`);
  const value = await field.inputValue();
  if (!value.includes(".")) await field.fill(`${value}.0`);
  await field.press("End");
  await pause(0.5);
  const keys = [];
  for (const [round, rest] of rests.entries()) {
    if (slip) await page.keyboard.press(slip).then(() => pause(0.3));
    await page.evaluate(timeNextKey);
    await pause(rest - 0.5);
    await page.keyboard.press(slip || round % 2 ? "Backspace" : "5");
    await pause(0.5);
    const { times, isSeen, isLate } = await page.evaluate(() => globalThis.outcome());
    if (isLate || (mustShow && !isSeen)) throw new Error(`a keystroke in ${input} ${isLate ? "showed late" : "changed nothing on screen"}`);
    keys.push(times);
  }
  await field.fill(value);
  const medians = Object.fromEntries(Object.keys(keys[0]).map((name) => [name, median(keys.map((times) => times[name]))]));
  return { ...medians, nineInTen: keys.map(({ painted }) => painted).toSorted((a, b) => a - b)[Math.ceil(keys.length * 0.9) - 1] };
}
