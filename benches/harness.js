// What the benchmarks share: Chromium, the built site on loopback, and memory as the system counts it.
import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { launchOptions } from "../tests/browser/chromium.js";
import { serve } from "../tests/browser/server.js";

export const COMMAND = process.env.CALC1065 ?? "target/release/calc1065";
export const SITE = process.env.CALC1065_SITE ?? "dist";

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
export const pause = (seconds) => new Promise((resume) => setTimeout(resume, seconds * 1e3));

/** Prints a figure beside its target. One that misses makes the run fail. */
export function report(name, value, unit, target = "") {
  const [relation, limit] = target.split(" ");
  const isMet = !target || (relation === "≥" ? value >= Number(limit) : value <= Number(limit));
  const figure = `${Number.isInteger(value) ? value : value.toPrecision(3)} ${unit}`;
  console.log(`  ${name.padEnd(58)} ${figure.padEnd(14)} ${target} ${isMet ? "" : "MISSED"}`.trimEnd());
  if (!isMet) process.exitCode = 1;
}

/** In MB, on Linux: `VmRSS` for now and `VmHWM` for the peak. */
export const resident = (pid, field = "VmRSS") =>
  Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) * 1024e-6;

/** Runs `work` with a page in a new browser. `memory` gives that of its largest renderer, which is the page's. */
export async function withPage(work, options = {}) {
  const [site, browser] = await Promise.all([serve(SITE), chromium.launch(launchOptions)]);
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
    const session = await browser.newBrowserCDPSession();
    const memory = async (field) => {
      const { processInfo } = await session.send("SystemInfo.getProcessInfo");
      return Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => resident(id, field)));
    };
    return await work({ page, url: site.url, memory });
  } finally {
    await Promise.all([browser.close(), site.stop()]);
  }
}
