import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./app.js";

const CONVERTER = { x_NOref: "472.1 ppm", x_NO_O2mix: "424.9 ppm", x_NOmeas: "94.4 ppm", x_NOxmeas: "418.5 ppm", x_NOx_O2mix: "426.8 ppm", x_NOxref: "474.0 ppm" };
const PROPANE = { m_ref: "100 g", m_C3H8: "101 g" };

const item = (page, id) => page.locator(".item", { has: page.getByRole("heading", { name: `${id} ·` }) });
const row = (page, id, check) => item(page, id).getByRole("row", { name: new RegExp(`^${check}`) });
const stateOf = (page, id, check) => row(page, id, check).locator(".mark");
const setDay = (page, day) => page.clock.setFixedTime(`${day}T12:00:00`);

async function addEquipment(app, id, kind, cell = "Cell 4") {
  const form = app.page.locator(".adding");
  await form.getByLabel("Cell").fill(cell);
  await form.getByLabel("Equipment id").fill(id);
  await form.getByRole("combobox").selectOption(kind);
  await app.click("Add", form);
  await expect(item(app.page, id)).toBeVisible();
}

async function doCheck(app, id, check, inputs, status = "pass") {
  await app.click("Start", row(app.page, id, check));
  await expect(app.page.locator(".identification").getByLabel("Equipment id")).toHaveValue(id);
  await app.fill(inputs);
  await app.expectStatus(status);
  await app.click("Save as a record");
  await expect(app.page.locator(".notices")).toContainText("Saved in Records");
  await app.open("board");
}

async function log(app, entry, notes = "") {
  const form = app.page.locator(".entering");
  await form.getByRole("combobox").selectOption({ label: entry });
  await form.getByLabel("Notes").fill(notes);
  await app.click("Save the entry");
}

test.beforeEach(async ({ app, page }) => {
  await setDay(page, "2026-03-02");
  await app.open("board");
});

test("a converter check is good for 35 days, and overdue on the 36th", async ({ app, page }) => {
  const state = stateOf(page, "Conv-1", "NO₂-to-NO converter");
  await addEquipment(app, "Conv-1", "converter");
  await expect(state).toHaveText("✕ Never done");
  await doCheck(app, "Conv-1", "NO₂-to-NO converter", CONVERTER);
  await expect(state).toHaveText("✓ Current");
  await expect(page.locator(".fitness")).toContainText("Cell 4 on 2026-03-02: Fit to test");
  expect((await app.download("Calendar file")).text).toContain("\r\nDTSTART;VALUE=DATE:20260406\r\n");

  await setDay(page, "2026-04-06");
  await page.reload();
  await expect(state).toHaveText("Due soon");
  await setDay(page, "2026-04-07");
  await page.reload();
  await expect(state).toHaveText("✕ Overdue");
  await app.open();
  await expect(page.locator(".cells")).toContainText(/Not fit to test.*Overdue: Conv-1/);
  await app.click("Cell 4");
  await page.getByLabel("On another day").fill("2026-03-10");
  await expect(state).toHaveText("✓ Current");
});

test("a failure that is saved without an id keeps the cell from looking fit", async ({ app, page }) => {
  await addEquipment(app, "Conv-1", "converter");
  await doCheck(app, "Conv-1", "NO₂-to-NO converter", CONVERTER);
  await setDay(page, "2026-03-03");
  await app.open("converter-efficiency");
  await page.locator(".identification").getByLabel("Equipment id").fill("");
  await app.fill({ x_NOxmeas: "380 ppm" });
  await app.expectStatus("fail");
  await app.click("Save as a record");
  await expect(page.locator(".notices")).toContainText("Saved in Records");
  await app.open("board");
  await expect(page.locator(".fitness")).toContainText("a failed record is not counted");
  await expect(page.locator(".board .note")).toContainText("does not have the id of an item");
});

test("a response factor starts with the last one, and a failure is not cleared by leaving that out", async ({ app, page }) => {
  const check = "CH₄ response factor";
  await addEquipment(app, "THC-1", "thc-fid");
  await doCheck(app, "THC-1", check, { x_ref: "90 ppm", x_meas: "98.1 ppm", RF_last: "1.08" });
  await setDay(page, "2026-03-03");
  await doCheck(app, "THC-1", check, { x_meas: "108 ppm" }, "fail");
  await setDay(page, "2026-03-04");
  await doCheck(app, "THC-1", check, { x_meas: "108 ppm", RF_last: "" });
  await expect(item(page, "THC-1")).toContainText("not compared with the last factor");
  await expect(stateOf(page, "THC-1", check)).toHaveText("✕ Failed");
});

test("a board that is left open overnight moves on to the new day", async ({ app, page }) => {
  await addEquipment(app, "Bench", "sampling-system");
  await doCheck(app, "Bench", "Vacuum-side leak", { n_leak: "0.00003 mol/s", n_use: "0.0083 mol/s" });
  await expect(page.locator(".fitness")).toContainText("within 8 hours");
  await setDay(page, "2026-03-03");
  await page.clock.runFor(60_000);
  await expect(stateOf(page, "Bench", "Vacuum-side leak")).toHaveText("✕ Overdue");
});

test("entries by hand, a waiver and maintenance show on the board, in a test's report and in the backup", async ({ app, page, context, site }) => {
  const [states, verdict] = [page.locator(".item td .mark"), page.locator(".fitness")];
  await addEquipment(app, "CVS-1", "cvs-cfv");
  await app.click("Log", row(page, "CVS-1", "Calibration"));
  await log(app, "Done, and passed");
  await expect(page.locator(".entering .error")).toContainText("where its readings are");
  await log(app, "Done, and passed", "<b>Certificate 12</b>");
  await expect(row(page, "CVS-1", "Calibration")).toContainText("Logged by hand: <b>Certificate 12</b>");
  await app.click("Log", row(page, "CVS-1", "Linearity"));
  await log(app, "Waived: verified by the propane check");
  await expect(row(page, "CVS-1", "Linearity")).toContainText("By the propane check of CVS-1");
  await doCheck(app, "CVS-1", "Propane check", PROPANE);
  await expect(states).toHaveText(["✓ Current", "✓ Current", "✓ Current"]);

  await setDay(page, "2026-03-20");
  await page.reload();
  await app.click("Log maintenance");
  await log(app, "Major maintenance", "New venturi");
  await expect(verdict).toContainText("Not fit to test 3 overdue");

  await app.open("emission-test");
  await app.loadExample();
  await page.getByRole("combobox", { name: "Test cell" }).selectOption("Cell 4");
  await expect(page.locator(".in-cell")).toContainText("Not fit to test");
  expect((await app.download("Download the report")).text).toContain("After major maintenance on 2026-03-20");
  await page.locator(".identification").getByLabel("Date").fill("2026-03-19");
  expect((await app.download("Download the report")).text).toContain("Cell 4 on 2026-03-19: Fit to test");

  await app.open("records");
  await expect(page.locator(".record")).toHaveCount(1);
  const backup = await app.download("Export all");
  await (await context.newCDPSession(page)).send("Storage.clearDataForOrigin", { origin: new URL(site.url).origin, storageTypes: "all" });
  await page.reload();
  await page.locator("label", { hasText: "Import" }).locator("input").setInputFiles(backup.path);
  await expect(page.locator(".notices")).toContainText("5 new");
  await app.open("board");
  await expect(verdict).toContainText("3 overdue");
  await page.getByText("Its log").click();
  await app.click("Delete", page.locator(".logged", { hasText: "New venturi" }));
  await expect(verdict).toContainText("Fit to test 3 current");
});

test("a record of format 1 counts through its equipment id", async ({ app, page }) => {
  await addEquipment(app, "cfv-7", "cvs-cfv");
  await app.open("records");
  await page.locator("label", { hasText: "Import" }).locator("input").setInputFiles("tests/saved/format-1.json");
  await expect(page.locator(".notices")).toContainText("5 new");
  await app.open("board");
  await expect(stateOf(page, "cfv-7", "Calibration")).toHaveText("Current, on simulated data");
  await app.click("2026-03-02, passed");
  await app.expectStatus("pass");
});

test("the board fits a phone, satisfies axe, and prints without its controls", async ({ app, page }) => {
  await addEquipment(app, "THC-1", "thc-fid");
  await app.click("Log maintenance");
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.filter(({ impact }) => ["serious", "critical"].includes(impact))).toEqual([]);
  await page.setViewportSize({ width: 360, height: 740 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await page.emulateMedia({ media: "print" });
  await expect(page.locator("main :is(button, input, select):visible")).toHaveCount(0);
  await expect(page.locator(".item td .mark:visible")).toHaveCount(8);
});

test("a stored board opens with its equipment, waiver and maintenance", async ({ app, page }) => {
  await setDay(page, "2026-03-20");
  await app.open("records");
  await page.locator("label", { hasText: "Import" }).locator("input").setInputFiles("tests/saved/board.json");
  await expect(page.locator(".notices")).toContainText("5 new");
  await app.open("board");
  await expect(row(page, "CVS-1", "Calibration")).toContainText("After major maintenance on 2026-03-20");
  await expect(row(page, "CVS-1", "Linearity")).toContainText("By the propane check of CVS-1");
});
