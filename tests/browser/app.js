// What the browser tests share: a served site, and a user's actions by the page's own hooks.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test as base, expect } from "@playwright/test";
import { serve } from "./server.js";

export { expect };
export const COMMAND = process.env.CALC1065 ?? "target/release/calc1065";

/** Standard output, for a pass or a fail. */
export function calc1065(...args) {
  try {
    return execFileSync(COMMAND, args, { encoding: "utf8", maxBuffer: 1e9 });
  } catch (error) {
    if (error.status === 1) return error.stdout;
    throw error;
  }
}

export const procedures = () => JSON.parse(calc1065("list", "--json")).map(({ id }) => id);
export const file = (name, content) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) });

export class App {
  constructor(page, site) {
    Object.assign(this, { page, site, status: page.locator("[data-status]") });
  }

  async open(route = "") {
    const before = this.page.url();
    await this.page.evaluate(() => document.querySelector("main h1")?.setAttribute("data-old", ""));
    await this.page.goto(`${this.site.url}#/${route}`);
    await this.page.locator(before === this.page.url() ? "main h1" : "main h1:not([data-old])").waitFor();
  }

  input = (name) => this.page.locator(`[data-input="${name}"]`);
  output = (name) => this.page.locator(`[data-output="${name}"]`);
  card = (table) => this.page.locator(`[data-card="${table}"]`);
  click = (name, within = this.page) => within.getByRole("button", { name }).first().click();
  upload = (table, files) => this.page.locator(`[data-table="${table}"]`).setInputFiles(files);
  loadExample = () => this.page.locator(".toolbar .primary").click();
  openTab = (name) => this.page.getByRole("tab", { name }).click();
  expectStatus = (status) => expect(this.status).toHaveAttribute("data-status", status);

  async fill(inputs) {
    for (const [name, text] of Object.entries(inputs)) await this.input(name).fill(text);
  }

  async expectValue(name, expected, tolerance) {
    const error = async () => Math.abs(Number(await this.output(name).getAttribute("data-value")) - expected);
    await expect.poll(error, { message: name }).toBeLessThanOrEqual(tolerance);
  }

  /** Each file is a name and its text. */
  async drop(target, files) {
    const dataTransfer = await this.page.evaluateHandle((files) => {
      const transfer = new DataTransfer();
      for (const [name, text] of files) transfer.items.add(new File([text], name));
      return transfer;
    }, files);
    await target.dispatchEvent("drop", { dataTransfer });
  }

  /** The path, name and text of the file that a button gives. */
  async download(name, within) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.click(name, within)]);
    const path = await download.path();
    return { path, name: download.suggestedFilename(), text: readFileSync(path, "utf8") };
  }

  /** The calibration of the acceptance case `cfv-choked`, whose C_d is 0.986902. */
  async calibrateCfv() {
    await this.open("cfv-calibration");
    await this.fill({ d_t: "76.2 mm", beta: "0.38", M_mix: "28.7805 g/mol" });
    await this.upload("points", "tests/cases/1-flow/cfv-choked.csv");
    await this.expectValue("C_d", 0.986901843, 2e-6);
  }
}

/** Every test also fails on an uncaught error, a blocked script, or a request to another host. */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern.
  site: async ({}, use) => {
    const site = await serve("dist");
    await use(site);
    await site.stop();
  },
  app: async ({ page, context, site }, use) => {
    const faults = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
    context.on("request", (request) => /^(blob:)?http:\/\/127\.0\.0\.1:|^data:/.test(request.url()) || faults.push(request.url()));
    await use(new App(page, site));
    expect(faults).toEqual([]);
  },
});
