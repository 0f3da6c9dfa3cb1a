// Set-ups, the question about another test's values, batches, and the reason for leaving a point out.
import { readFileSync } from "node:fs";
import { calc1065, expect, file, test } from "./app.js";

const LOG = readFileSync("public/samples/emission-log.csv", "utf8");
const CFV = readFileSync("tests/cases/1-flow/cfv-choked.csv", "utf8");
const log = (name) => file(name, `# ${name}\n${LOG}`);

async function mondaysTest(app) {
  await app.open("emission-test");
  await app.upload("log", log("monday.csv"));
  await app.upload("analyzers", "public/samples/analyzers.csv");
  await app.fill({ start: "0", end: "60", alpha: "1.8", x_H2Oint: "0.0119 mol/mol", x_H2Odryer: "0.0086 mol/mol", std_NOx: "4.0 g/(kW*hr)" });
  await app.expectStatus("pass");
}

test("a new log beside the last test's checks asks, and is no clean pass until it is answered", async ({ app, page }) => {
  await mondaysTest(app);
  await expect(page.locator(".verdict.warned")).toHaveCount(0);
  await app.upload("log", log("tuesday.csv"));
  await expect(app.card("log")).toContainText("tuesday.csv");
  await page.reload();
  await expect(app.card("log")).toContainText(/still from the test before.*postspan/);
  await expect(app.status).toContainText("with 1 warning");
  await app.click("The same test");
  await expect(app.status).toContainText("Pass:");

  await app.upload("log", log("wednesday.csv"));
  await app.click("A new test");
  await app.expectStatus("incomplete");
  await expect(app.card("log")).toContainText("wednesday.csv");
  await expect(app.input("alpha")).toHaveValue("1.8");
  await expect(page.getByLabel("refspan, row 3")).toHaveValue("1800");
  await expect(page.getByLabel("postspan, row 3")).toHaveValue("");
});

test("a set-up is saved by name, used, exported and imported, and is in the backup", async ({ app, page }) => {
  await mondaysTest(app);
  await app.click(/^Set-up/);
  await page.getByLabel("Call this set-up").fill("Cell <b>4");
  await app.click("Save the set-up");
  await expect(page.locator(".notices")).toContainText("Cell <b>4");
  const exported = await app.download("Export the set-up");
  expect(exported.name).toBe("Cell-b-4.set-up.json");
  expect(exported.text).not.toMatch(/monday|139600/);

  await app.click(/^Clear$/);
  await expect(app.input("alpha")).toHaveValue("");
  await page.getByLabel("Use a set-up…").selectOption({ label: "Cell <b>4" });
  await expect(app.input("std_NOx")).toHaveValue("4.0");
  await expect(page.locator(".needs")).toContainText("Recorded log");

  await app.click(/^Set-up/);
  await page.getByLabel("Import a set-up").setInputFiles(file("other.json", exported.text.replaceAll("Cell <b>4", "Cell 5").replace('"1.8"', '"1.9"')));
  await expect(app.input("alpha")).toHaveValue("1.9");
  await expect(page.getByLabel("Use a set-up…").locator("option")).toHaveCount(3);
  await app.open("records");
  expect(JSON.parse((await app.download("Export all")).text).records.map((job) => job.set_up_name)).toEqual(["Cell <b>4", "Cell 5"]);
});

test("several files for one table give a row each, which follows the form", async ({ app, page }) => {
  const row = (name) => page.locator(`[data-batch="${name}"]`);
  await app.open("cfv-calibration");
  await app.fill({ d_t: "76.2 mm", beta: "0.38", M_mix: "28.7805 g/mol" });
  const long = `${"# padding, so that the worker reads it\n".repeat(1800)}${CFV}`;
  await app.upload("points", [file("a.csv", CFV), file("<b>bad.csv", CFV.replace("36.23903", "OVER")), file("few.csv", CFV.split("\n").slice(0, 5).join("\n")), file("long.csv", long)]);
  await expect(page.locator("[data-batch]")).toHaveText([/Pass.*0\.986902/, /<b>bad\.csv.*No result.*OVER/, /Fail.*Not met/, /Pass.*0\.986902/]);
  await expect(page.locator(".batch tfoot")).toContainText(/Mean of the 2 that pass.*0\.986902/);
  expect((await app.download("Download the batch")).text.trim().split("\r\n")).toHaveLength(5);

  await app.fill({ d_t: "76.0 mm" });
  await expect(row("a.csv")).toContainText("0.992");
  await app.click("few.csv", row("few.csv"));
  await app.expectStatus("fail");
  await expect(page.locator("[data-batch]")).toHaveCount(4);
});

test("a point that is left out asks for its reason, which the result gives", async ({ app, page }) => {
  await app.calibrateCfv();
  await page.locator(".marker[data-row='3']").first().click();
  await page.getByLabel("Why is row 3 left out?").pressSequentially("Valve was moving");
  const { omitted } = JSON.parse(calc1065("run", (await app.download("Save job")).path, "--json"));
  expect(omitted[0].reason).toContain("Valve was moving");
  expect((await app.download("Download the report")).text).toContain("Valve was moving");
});
