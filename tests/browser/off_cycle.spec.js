import { readFileSync } from "node:fs";
import { expect, file, test } from "./app.js";

const CASE = "tests/cases/10-standards/off-cycle";
const TRUTH = JSON.parse(readFileSync(`${CASE}.expect.json`, "utf8")).outputs;

async function fillForm(app) {
  await app.open("off-cycle");
  await app.fill({ e_CO2FTPFCL: "486.0 g/(hp*hr)", P_max: "327.0 hp" });
  await app.input("service_class").selectOption("light");
}

test("a day's log goes to a printed verdict, and every window to a file", async ({ app, page }) => {
  await fillForm(app);
  await app.upload("log", `${CASE}.csv`);
  for (const [name, [truth, tolerance]] of Object.entries(TRUTH)) await app.expectValue(name, truth, tolerance);
  await app.expectStatus("pass");
  await expect(page.locator(".chart svg")).toHaveCount(3);
  await expect(page.locator(".chart svg").first()).toContainText("Regeneration");

  const lines = (await app.download(/CSV/, page.locator('[data-result="windows"]'))).text.trim().split("\r\n").map((line) => line.split(","));
  const column = lines[0].indexOf("bin");
  const counts = ["1", "2"].map((bin) => lines.filter((cells) => cells[column] === bin).length);
  expect(counts).toEqual([TRUTH.N_bin1[0], TRUTH.N_bin2[0]]);

  // A log this long is worked out in the worker, so the report is ready only when the page asks to print it.
  await page.evaluate(() => (globalThis.print = () => (globalThis.isPrinting = true)));
  await app.click("Print the report");
  await page.waitForFunction(() => globalThis.isPrinting);
  await page.emulateMedia({ media: "print" });
  await expect(page.locator(".report .report-verdict.pass")).toBeVisible();
  await expect(page.locator(".report")).toContainText("Windows in bin 2");
  await expect(page.locator(".report .chart svg")).toHaveCount(3);
});

test("a day with blank NOx does not pass, and says where", async ({ app, page }) => {
  const blanked = (line, row) => (row > 3000 && row <= 3400 ? line.split(",").with(3, "").join(",") : line);
  await fillForm(app);
  await app.upload("log", file("blank.csv", readFileSync(`${CASE}.csv`, "utf8").split("\n").map(blanked).join("\n")));
  await app.expectStatus("fail");
  await expect(page.getByText(/every reading from/).first()).toBeVisible();
});
