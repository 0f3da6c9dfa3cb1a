// Times keystrokes in a procedure's form.
import { median, pause } from "./harness.js";

/** Runs in the page, and times the next key to the end of its frame. */
function timeNextKey() {
  const results = () => document.querySelector(".results").querySelectorAll("[data-output], .criteria td");
  const texts = () => [...results()].map((own) => own.dataset.value ?? own.textContent).join();
  const before = texts();
  globalThis.timed = new Promise((done) => {
    const onFrame = (began) => {
      const hasChanged = texts() !== before;
      // An ordinary task would wait behind Chromium's autofill, which runs once the frame has gone.
      globalThis.scheduler.postTask(() => done({ time: performance.now() - began, hasChanged }), { priority: "user-blocking" });
    };
    addEventListener("keydown", ({ timeStamp }) => requestAnimationFrame(() => onFrame(timeStamp)), { once: true, capture: true });
  });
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

/** The median of `keys` that add a decimal and take it away in turns. With `mustShow`, each must change the result in its own frame. */
export async function timeField(page, input, { keys, mustShow }) {
  const field = page.locator(`[data-input="${input}"]`);
  const value = await field.inputValue();
  if (!value.includes(".")) await field.fill(`${value}.0`);
  await field.press("End");
  await pause(1);
  const times = [];
  for (let key = 0; key < keys; key++) {
    await page.evaluate(timeNextKey);
    await page.keyboard.press(key % 2 ? "Backspace" : "5");
    await pause(0.6);
    const { time, hasChanged } = await page.evaluate(() => globalThis.timed);
    if (mustShow && !hasChanged) throw new Error(`a keystroke in ${input} changed no result in its own frame`);
    times.push(time);
  }
  await field.fill(value);
  return median(times);
}
