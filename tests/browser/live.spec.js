import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { App, COMMAND, expect, test as base } from "./app.js";
import { startDaemon } from "./daemon.js";

const C_D = 0.9783;

/** A choked venturi of 76.2 mm with β = 0, by Eqs. 1065.640-6, -8 and 1065.642-4 in closed form. */
function flow(kilopascals) {
  const choked = Math.sqrt(1.399) * (2 / 2.399) ** (2.399 / 0.798);
  return (C_D * choked * (Math.PI / 4) * 0.0762 ** 2 * kilopascals * 1e3) / Math.sqrt(0.0287805 * 8.314472 * 298.15);
}

/** `cell` is a simulated instrument behind the real daemon, which also serves the page. */
const test = base.extend({
  cell: async ({ site }, use) => {
    const cell = { inlet: 99 };
    const instrument = createServer((socket) => {
      socket.write("n_ref (mol/s),p_in (kPa),T_in (°F),dp (kPa)\r\n");
      const timer = setInterval(() => socket.write(`${flow(cell.inlet)},${cell.inlet},77,${cell.inlet - 66}\r\n`), 50);
      socket.on("close", () => clearInterval(timer)).on("error", () => {});
    });
    await once(instrument.listen(0, "127.0.0.1"), "listening");
    const config = `cell = "Cell <b>4</b>"\n[[source]]\ntcp = "127.0.0.1:${instrument.address().port}"\n`;
    cell.start = async () => (cell.daemon = await startDaemon(COMMAND, config, { port: cell.daemon?.port, site: "dist" }));
    site.url = (await cell.start()).url;
    await use(cell);
    await cell.daemon.stop();
    instrument.close();
  },
});

const link = (page) => page.locator("[data-link]");
const readiness = (page) => page.locator("[data-capture]");

async function connect(app) {
  await app.open("live");
  await app.click("Connect");
  await expect(link(app.page)).toHaveAttribute("data-link", "up");
}

test("eight set points are captured through a restart of the daemon, and then give live flow", async ({ app, page, cell }) => {
  test.slow();
  await connect(app);
  await expect(link(page)).toContainText("Cell <b>4</b>");
  await page.getByLabel("Capture into…").selectOption("cfv-calibration");
  await app.fill({ d_t: "76.2 mm", beta: "0", M_mix: "28.7805 g/mol" });
  await page.getByLabel("Window, in seconds").selectOption("1");
  for (let point = 0; point < 8; point++) {
    if (point === 4) {
      await cell.daemon.stop();
      await expect(readiness(page)).toContainText("stale");
      await app.click("Capture", readiness(page));
      await expect(page.getByText("Nothing was captured")).toBeVisible();
      await cell.start();
    }
    cell.inlet = 99 - 2 * point;
    await expect(page.locator(".capture")).toContainText(`${cell.inlet} ± 0 kPa`);
    await expect(readiness(page)).toHaveAttribute("data-capture", "steady");
    await app.click("Capture", readiness(page));
  }
  await app.expectStatus("pass");
  await app.expectValue("C_d", C_D, 1e-6);
  await app.expectValue("points_used", 8, 0);
  await page.getByLabel("Name", { exact: true }).fill("CFV 4");
  await app.click("Save as a record");
  await expect(page.getByText(/Saved/).first()).toBeVisible();

  await app.open("live");
  await page.getByLabel("Live flow with…").selectOption({ index: 1 });
  await app.fill({ M_mix: "28.7805 g/mol" });
  cell.inlet = 90;
  await app.expectValue("n", flow(90), 1e-4);
  // The calibration's own warning comes with it, and there is no other.
  await expect(page.locator(".warning")).toHaveText([/8 different points were recorded/]);
  cell.inlet = 70;
  await expect(page.locator(".results")).toContainText(/choked/);
});

test("a bound field follows its channel, is remembered, and gives no result when stale", async ({ app, page, cell }) => {
  await connect(app);
  await app.open("humidity-dewpoint");
  await app.fill({ T_dew: "9.5 °C" });
  const channels = page.locator(".field", { has: app.input("p_abs") }).getByLabel("Live…");
  await expect(channels.locator("option")).toHaveText(["Live…", "p_in", "dp"]);
  await channels.selectOption("p_in");
  // 1065.645(a) prints 1.186581 kPa at 9.5 °C.
  await app.expectValue("x_H2O", 1.186581 / 99, 1e-8);
  await page.reload();
  cell.inlet = 80;
  await app.expectValue("x_H2O", 1.186581 / 80, 1e-8);
  await cell.daemon.stop();
  await expect(app.input("p_abs")).toHaveValue("stale");
  await expect(app.output("x_H2O")).toHaveCount(0);
});

test("a bound field's mean is taken only once there are 30 s of it, and then stays", async ({ app, page, cell }) => {
  await connect(app);
  await app.open("humidity-dewpoint");
  await app.fill({ T_dew: "9.5 °C" });
  await page.locator(".field", { has: app.input("p_abs") }).getByLabel("Live…").selectOption("p_in");
  await app.click("Take the 30 s mean");
  await expect(page.locator(".notice.fault")).toContainText("No mean was taken");
  await page.waitForTimeout(32_000);
  await app.click("Take the 30 s mean");
  await expect(page.locator(".notices")).toContainText("Took the mean of p_in");
  await cell.daemon.stop();
  await page.reload();
  await app.expectValue("x_H2O", 1.186581 / 99, 1e-8);
});

test("a recording downloads, and serves as a log", async ({ app, page, cell }) => {
  await connect(app);
  await app.click("Record");
  await expect(page.getByText(/Recording: \d\d+ rows/)).toBeVisible();
  await app.click("Stop");
  const lines = (await app.download("Download CSV")).text.trim().split("\r\n");
  expect(lines[0]).toBe("time (s),n_ref (mol/s),p_in (kPa),T_in (°F),dp (kPa)");
  expect(lines[1]).toBe(`0,${flow(cell.inlet)},99,77,33`);
  await page.getByLabel("Use as a log in…").selectOption("emission-test");
  await expect(app.card("log")).toContainText(`${lines.length - 1} rows`);
});

test("the demonstration calibrates its venturi, and says that it is simulated", async ({ app, page }) => {
  await app.open("live");
  await app.click("Calibrate its CFV");
  await page.getByLabel("Window, in seconds").selectOption("5");
  for (const inlet of [/p_in.*9(9|8\.9)/, /97\.[01]/]) {
    await expect(page.locator(".capture")).toContainText(inlet);
    await expect(readiness(page)).toHaveAttribute("data-capture", "steady");
    await app.click("Capture", readiness(page));
    await app.click("Close it a step");
  }
  await app.expectValue("C_d", 0.985, 0.002);
  await expect(app.status).toContainText("simulated data");
  expect(JSON.parse((await app.download("Save job")).text).tables.points.simulated).toBe(true);
});

base("an https page says what to do about ws://, and about having no WebSerial", async ({ page, site }) => {
  // The test answers for this name itself, so nothing is looked up or sent.
  await page.route("https://lab.example/**", async (route) => {
    const url = route.request().url().replace("https://lab.example/", site.url);
    await route.fulfill({ response: await route.fetch({ url }) });
  });
  await page.addInitScript(() => ["serial", "serviceWorker"].forEach((name) => delete Navigator.prototype[name]));
  await page.goto("https://lab.example/#/live");
  await expect(page.locator("main")).toContainText("This browser has no WebSerial. Use Chrome or Edge");
  await page.getByLabel("Address").fill("ws://cell4.example:8765");
  await page.getByRole("button", { name: "Connect" }).click();
  await expect(link(page)).toContainText("blocks ws:// from an https:// page. Give the daemon a certificate");
});

const recordedRows = async (page) => Number((await page.getByText(/Recording: \d+ rows/).textContent()).match(/\d+/)[0]);
const timesOf = (csv) => csv.trim().split("\r\n").slice(1).map(Number.parseFloat);

test("a recording comes back after its page is killed, and another tab leaves it alone till then", async ({ app, page, context, cell }) => {
  await connect(app);
  await app.click("Record");
  await page.getByRole("link", { name: "Records" }).click();
  await page.locator("[data-recording]").click();
  await expect.poll(() => recordedRows(page)).toBeGreaterThan(30);
  const other = await context.newPage();
  await other.goto(page.url());
  await expect(other.getByRole("button", { name: "Record", exact: true })).toBeVisible();
  const rows = await recordedRows(page);
  await expect.poll(() => recordedRows(page)).toBeGreaterThan(rows + 50);
  await expect(other.getByRole("button", { name: "Download CSV" })).toHaveCount(0);
  (await context.newCDPSession(page)).send("Page.crash").catch(() => {});
  const [download] = await Promise.all([other.waitForEvent("download"), other.getByRole("button", { name: "Download CSV" }).click()]);
  const lines = readFileSync(await download.path(), "utf8").trim().split("\r\n").slice(1);
  expect(lines.length).toBeGreaterThan(rows);
  expect(new Set(lines.map((line) => line.replace(/^[\d.]+/, "")))).toEqual(new Set([`,${flow(cell.inlet)},99,77,33`]));
});

test("a reload loses no recording, and a change of the date stretches none", async ({ app, page, cell }) => {
  await connect(app);
  await app.click("Record");
  await expect.poll(() => recordedRows(page)).toBeGreaterThan(10);
  await app.click("Stop");
  await page.reload();
  await app.click("Record anew");
  await expect.poll(() => recordedRows(page)).toBeGreaterThan(10);
  await page.evaluate(() => {
    const now = Date.now;
    Date.now = () => now() + 3_600_000;
  });
  await expect.poll(() => recordedRows(page)).toBeGreaterThan(40);
  await expect(page.locator('[data-channel="p_in"]')).toContainText(`${cell.inlet}kPa`);
  const rows = await recordedRows(page);
  await page.reload();
  await expect(page.getByText(/recording of Cell <b>4<\/b>/)).toHaveCount(2);
  const times = timesOf((await app.download("Download CSV")).text);
  expect([times.length >= rows, times.at(-1) < 600]).toEqual([true, true]);
});

test("with no Web Locks, a recording comes back after its page is killed", async ({ app, page, context, cell }) => {
  await context.addInitScript(() => delete Navigator.prototype.locks);
  await connect(app);
  await app.click("Record");
  await expect.poll(() => recordedRows(page)).toBeGreaterThan(70);
  const other = await context.newPage();
  await other.goto(page.url());
  (await context.newCDPSession(page)).send("Page.crash").catch(() => {});
  // It is taken up once it has not grown for 10 s.
  await expect(other.getByRole("button", { name: "Download CSV" })).toBeVisible({ timeout: 60_000 });
  const { text } = await new App(other).download("Download CSV");
  expect([timesOf(text).length > 20, text.endsWith(`,${cell.inlet},77,33\r\n`)]).toEqual([true, true]);
});

test("recordings that are only in web storage are recovered, and moved out of it", async ({ app, page }) => {
  const heading = "time (s),p (kPa)\r\n";
  await app.open("live");
  await page.evaluate((heading) => {
    const piece = { name: "cut short", is_simulated: false, heading, start: 0, rows: "0,98.21\r\n" };
    localStorage.setItem("calc1065/recording:1", JSON.stringify(piece));
    localStorage.setItem("calc1065/recording", JSON.stringify({ name: "of format 1", text: `${heading}0,97.5\r\n` }));
  }, heading);
  await page.reload();
  const stored = () => page.evaluate(() => ["recording:1", "recordings"].map((key) => localStorage.getItem(`calc1065/${key}`)));
  await expect.poll(stored).toEqual([null, expect.stringMatching(/upload:.*upload:/)]);
  await page.reload();
  expect((await app.download("Download CSV")).text).toBe(`${heading}0,98.21\r\n`);
  expect((await app.download(/^Download$/)).text).toBe(`${heading}0,97.5\r\n`);
});

test("a reload stays with its own tab's cell", async ({ app, page, context, cell }) => {
  await connect(app);
  const other = await context.newPage();
  await other.goto(page.url());
  await other.getByRole("button", { name: "Start the demonstration" }).click();
  await expect(link(other)).toContainText("Demonstration cell");
  await page.reload();
  await expect(link(page)).toContainText(`Cell <b>4</b> · Connected to ws://127.0.0.1:${cell.daemon.port}`);
});
