// An emission test in each shape of file: the Polars baseline, the command and the page, taken in turns.
import { execFileSync } from "node:child_process";
import { createReadStream, existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { createInterface } from "node:readline";
import { COMMAND, median, pause, report, withPage } from "./harness.js";

const python = (...args) => execFileSync("python3", args, { encoding: "utf8" });
const json = (path) => JSON.parse(readFileSync(path, "utf8"));

/** How it is saved, its length in seconds, whether every sample is written out, and the command's least lead. */
const SHAPES = {
  narrow: { saved: "narrow", length: 28_800, lead: 3 },
  wide: { saved: "wide", length: 3_600, lead: 1.5 },
  european: { saved: "european", length: 28_800, lead: 1.5 },
  export: { saved: "narrow", length: 7_200, lead: 1.5, isExported: true },
  "long-export": { saved: "narrow", length: 120_000, isExported: true },
};
/** Of the table of samples. */
const COLUMNS = 32;

function simulated(shape) {
  const folder = `target/bench/${shape.saved}-${shape.length}`;
  if (!existsSync(`${folder}/complete`)) python("benches/shapes.py", shape.saved, String(shape.length), folder);
  return { ...shape, folder, job: `${folder}/log.job.json`, megabytes: statSync(`${folder}/log.csv`).size / 1e6 };
}

/** A fast wrong answer is no result. */
function check(log, value) {
  for (const [name, [truth, tolerance]] of Object.entries(json(`${log.folder}/log.expect.json`).outputs)) {
    if (!(Math.abs(value(name) - truth) <= tolerance)) throw new Error(`${name} is ${value(name)}, not ${truth}`);
  }
}

/** The samples must add up to the true mass. */
async function checkSamples(log, path) {
  let [column, grams] = [-1, 0];
  for await (const line of createInterface({ input: createReadStream(path), crlfDelay: Infinity })) {
    const cells = line.split(",");
    if (cells.length !== COLUMNS) throw new Error(`a row has ${cells.length} cells`);
    if (column < 0) column = cells.indexOf("m_rateNOx (g/hr)");
    else grams += (Number(cells[column]) / 3600) * 0.1;
  }
  rmSync(path);
  const [truth, tolerance] = json(`${log.folder}/log.expect.json`).outputs.m_NOx;
  if (!(Math.abs(grams - truth) <= tolerance)) throw new Error(`the samples add up to ${grams} g, not ${truth}`);
}

function baseline(log) {
  const { outputs, seconds } = JSON.parse(python("benches/baseline.py", log.folder, String(log.isExported ? COLUMNS : 0)));
  check(log, (name) => outputs[name]);
  return { seconds };
}

async function command(log) {
  const output = `${log.folder}/output`;
  const run = JSON.parse(python("benches/timed.py", output, COMMAND, "run", log.job, ...(log.isExported ? ["--csv", "samples"] : ["--json"])));
  if (log.isExported) await checkSamples(log, output);
  else check(log, (name) => json(output).outputs[name].value);
  return run;
}

/** The seconds from the button to the browser's being handed the whole file. */
async function download(page, log) {
  const started = page.waitForEvent("download", { timeout: 120_000 });
  const seconds = await page.locator('[data-result="samples"] button').evaluate((button) => new Promise((done) => {
    const [began, click] = [performance.now(), HTMLElement.prototype.click];
    HTMLElement.prototype.click = function () {
      if (this.download) done((performance.now() - began) / 1e3);
      click.call(this);
    };
    button.click();
  }));
  await checkSamples(log, await (await started).path());
  return seconds;
}

/** In a new browser each time, with the form filled in. It runs from the file chooser's event to the figures. */
function page(log) {
  return withPage(async ({ page, url, memory }) => {
    await page.goto(`${url}#/emission-test`);
    await page.locator('[data-offline="ready"]').waitFor();
    for (const [name, value] of Object.entries(json(log.job).inputs)) {
      const field = page.locator(`[data-input="${name}"]`);
      await (["sampling", "ignition"].includes(name) ? field.selectOption(value) : field.fill(String(value)));
    }
    await page.locator('[data-table="analyzers"]').setInputFiles(`${log.folder}/log-analyzers.csv`);
    await pause(1.5);
    const before = await memory();
    await page.evaluate(() => {
      const timing = { freeze: 0 };
      new PerformanceObserver((tasks) => tasks.getEntries().forEach((task) => (timing.freeze = Math.max(timing.freeze, task.duration)))).observe({ type: "longtask" });
      addEventListener("change", () => (timing.began = performance.now()), true);
      globalThis.timed = new Promise((done) => {
        const observer = new MutationObserver(() => {
          if (!document.querySelector('[data-output="e_NOx"]')) return;
          observer.disconnect();
          timing.seconds = (performance.now() - timing.began) / 1e3;
          done(timing);
        });
        observer.observe(document.body, { childList: true, subtree: true });
      });
    });
    await page.locator('[data-table="log"]').setInputFiles(`${log.folder}/log.csv`);
    await page.evaluate(() => globalThis.timed);
    // The file is stored after the result is shown, and that counts for memory and for freezes too.
    await pause(1.5 + log.megabytes / 50);
    const outputs = await page.evaluate(() => [...document.querySelectorAll("[data-output]")].map(({ dataset }) => [dataset.output, Number(dataset.value)]));
    check(log, (name) => Object.fromEntries(outputs)[name]);
    const exporting = log.isExported ? await download(page, log) : 0;
    const { seconds, freeze } = await page.evaluate(() => globalThis.timed);
    return { seconds: seconds + exporting, freeze, megabytes: (await memory("VmHWM")) - before };
  });
}

async function inTurns(log, rounds, runners) {
  const runs = runners.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, runner] of runners.entries()) runs[index].push(await pause(0.5).then(() => runner(log)));
  }
  const most = (own, key) => Math.max(...own.map((run) => run[key] ?? 0));
  return runs.map((own) => ({ ms: median(own.map((run) => run.seconds)) * 1e3, megabytes: most(own, "megabytes"), freeze: most(own, "freeze") }));
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SHAPES)) {
  const log = simulated(SHAPES[name]);
  const [ours, paged, theirs] = await (log.lead ? inTurns(log, 5, [command, page, baseline]) : inTurns(log, 1, [command, page]));
  const allowed = `≤ ${Math.floor(3 * log.megabytes + 30)}`;
  console.log(`Emission test, ${name}: ${log.megabytes.toFixed(0)} MB`);
  report("command", Math.round(ours.ms), "ms");
  report("page", Math.round(paged.ms), "ms", log.lead ? `≤ ${Math.round(name === "narrow" ? theirs.ms : 4 * ours.ms)}` : "");
  if (log.lead) {
    report("baseline", Math.round(theirs.ms), "ms");
    report("command: times as fast as the baseline", theirs.ms / ours.ms, "", `≥ ${log.lead}`);
  }
  report("command: peak memory", ours.megabytes, "MB", allowed);
  report("page: peak memory", paged.megabytes, "MB", allowed);
  report("page: longest freeze (0 is under 50 ms)", paged.freeze, "ms", "≤ 100");
}
