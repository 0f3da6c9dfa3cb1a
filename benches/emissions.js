// An emission test from its file to its figures: the pandas baseline, the command and the page, taken in turns.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";
import { COMMAND, median, pause, report, withPage } from "./harness.js";

const python = (...args) => execFileSync("python3", args, { encoding: "utf8" });
const json = (path) => JSON.parse(readFileSync(path, "utf8"));

function simulated(seconds) {
  const folder = `target/bench/${seconds}`;
  if (!existsSync(`${folder}/log.expect.json`)) python("benches/simulate.py", folder, String(seconds));
  return { folder, job: `${folder}/log.job.json`, megabytes: statSync(`${folder}/log.csv`).size / 1e6 };
}

/** A fast wrong answer is no result. */
function check(log, value) {
  for (const [name, [truth, tolerance]] of Object.entries(json(`${log.folder}/log.expect.json`).outputs)) {
    if (!(Math.abs(value(name) - truth) <= tolerance)) throw new Error(`${name} is ${value(name)}, not ${truth}`);
  }
}

function baseline(log) {
  const { outputs, seconds } = JSON.parse(python("benches/baseline.py", log.job));
  check(log, (name) => outputs[name]);
  return { seconds };
}

function command(log) {
  const run = JSON.parse(python("benches/timed.py", COMMAND, "run", log.job, "--json"));
  check(log, (name) => JSON.parse(run.output).outputs[name].value);
  return run;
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
          const elapsed = () => (performance.now() - timing.began) / 1e3;
          timing.seconds = elapsed();
          requestAnimationFrame(() => setTimeout(() => done(Object.assign(timing, { painted: elapsed() }))));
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
    return { ...(await page.evaluate(() => globalThis.timed)), megabytes: (await memory("VmHWM"))  - before };
  });
}

async function inTurns(log, rounds, runners) {
  const runs = runners.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, runner] of runners.entries()) runs[index].push(await pause(1).then(() => runner(log)));
  }
  const most = (own, key) => Math.max(...own.map((run) => run[key] ?? 0));
  const usual = (own, key) => median(own.map((run) => run[key]));
  return runs.map((own) => ({ seconds: usual(own, "seconds"), painted: usual(own, "painted"), megabytes: most(own, "megabytes"), freeze: most(own, "freeze") }));
}

const [short, long] = [simulated(28_800), simulated(288_000)];
const [pandas, ...ours] = await inTurns(short, 9, [baseline, command, page]);
const longer = await inTurns(long, 3, [command, page]);
console.log(`Emission test: ${short.megabytes.toFixed(1)} MB, and ten times as long, ${long.megabytes.toFixed(0)} MB`);
report("baseline", pandas.seconds * 1e3, "ms");
for (const [index, [name, ratio]] of [["command", 4], ["page", 2]].entries()) {
  const allowed = (log) => `≤ ${Math.floor(3 * log.megabytes + 30)}`;
  report(name, ours[index].seconds * 1e3, "ms");
  report(`${name}: times as fast as the baseline`, pandas.seconds / ours[index].seconds, "", `≥ ${ratio}`);
  report(`${name}: peak memory`, ours[index].megabytes, "MB", allowed(short));
  report(`${name}, long log: times as long`, longer[index].seconds / ours[index].seconds, "", "≤ 12");
  report(`${name}, long log: peak memory`, longer[index].megabytes, "MB", allowed(long));
}
report("page: until the frame with the figures is painted", ours[1].painted * 1e3, "ms");
report("page: longest freeze (0 is under 50 ms)", Math.max(ours[1].freeze, longer[1].freeze), "ms", "≤ 100");
