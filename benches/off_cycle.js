// A simulated ten-hour shift-day on the page, from the file chooser's event to the figures.
import { mkdirSync, writeFileSync } from "node:fs";
import { median, pause, report, withPage } from "./harness.js";

const [LOG, SECONDS] = ["target/bench/shift-day.csv", 36_000];
/** NOx is 1/10,000 of CO₂ throughout, so every window has this many mg/(hp·hr) at 500 g/(hp·hr). */
const TRUTH = 50;

function point(time) {
  const co2 = time < 60 ? 0 : time % 3600 > 2700 ? 1.5 : 18 + 9 * Math.sin(time / 170) + 4 * Math.sin(time / 11);
  const rates = [co2, co2 / 1e4, co2 / 500].map((rate) => rate.toPrecision(6));
  return [time, time < 60 ? 0 : Math.round(650 + 30 * co2), ...rates, 20, 900, Number(time % 3500 < 45), 0];
}

const timeOnce = () => withPage(async ({ page, url }) => {
  await page.goto(`${url}#/off-cycle`);
  await page.locator('[data-offline="ready"]').waitFor();
  await page.locator('[data-input="e_CO2FTPFCL"]').fill("500 g/(hp*hr)");
  await page.locator('[data-input="P_max"]').fill("360 hp");
  await pause(1.5);
  await page.evaluate(() => {
    let began;
    addEventListener("change", () => (began = performance.now()), true);
    globalThis.timed = new Promise((done) => {
      new MutationObserver(() => {
        const output = document.querySelector('[data-output="e_NOx_bin2"]');
        if (output) done({ ms: performance.now() - began, value: Number(output.dataset.value) });
      }).observe(document.body, { childList: true, subtree: true });
    });
  });
  await page.locator('[data-table="log"]').setInputFiles(LOG);
  const { ms, value } = await page.evaluate(() => globalThis.timed);
  if (!(Math.abs(value - TRUTH) < 1e-3)) throw new Error(`e_NOx_bin2 is ${value}, not ${TRUTH}`);
  return ms;
});

const HEADINGS = "time (s),speed (r/min),m_CO2 (g/s),m_NOx (g/s),m_CO (g/s),T_amb (degC),elevation (ft),zeroing,regenerating";
mkdirSync("target/bench", { recursive: true });
writeFileSync(LOG, [HEADINGS, ...Array.from({ length: SECONDS }, (_, time) => point(time))].join("\n"));
const times = [];
for (let round = 0; round < 5; round++) times.push(await timeOnce());
console.log("Off-cycle test, ten hours of mass rates");
report("page", Math.round(median(times)), "ms", "≤ 1000");
