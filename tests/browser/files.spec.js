import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, file, test } from "./app.js";

const CASES = "tests/cases/2-files";
const [A0, TOLERANCE] = JSON.parse(readFileSync(`${CASES}/lab-names.expect.json`, "utf8")).outputs.a0;

test("columns, units and the row filter are corrected on the page, and remembered for the next file", async ({ app, page }) => {
  await app.open("pdp-calibration");
  await app.upload("points", `${CASES}/lab-names.csv`);
  await app.expectStatus("refused");
  await page.getByLabel("Heading of column V_stdref").selectOption("LFE flow");
  await page.getByLabel("Heading of column f_nPDP").selectOption("Blower (rpm)");
  await expect(app.card("points")).toContainText("has no unit");
  await page.getByLabel("Unit of column V_stdref").selectOption("scfm");
  await page.getByText("Row filter").click();
  await page.getByLabel("Filter by column").selectOption("Run");
  await page.getByLabel("is", { exact: true }).pressSequentially("2");
  await app.expectValue("a0", A0, TOLERANCE);

  await app.click("Clear");
  await app.expectStatus("incomplete");
  await app.upload("points", file("next-week.csv", readFileSync(`${CASES}/lab-names.csv`)));
  await app.expectValue("a0", A0, TOLERANCE);
  await expect(page.getByLabel("Filter by column").first()).toHaveValue("Run");
});

test("a dropped file with a bad cell is refused by row and column, and the row can be left out", async ({ app, page }) => {
  await app.open("pdp-calibration");
  await app.drop(app.card("points"), [["dropped.csv", readFileSync(`${CASES}/text-in-a-cell.csv`, "utf8")]]);
  await expect(app.status).toContainText(/row \d+ .*column p_in: "OVER"/);
  await page.getByLabel("Leave out rows that cannot be read").check();
  await app.expectStatus("pass");
  await expect(page.locator(".warning")).toContainText(/row \d+ \(line \d+\) not used/);
});

test("a workbook is read in the worker, and is still there after a reload", async ({ app, page }) => {
  const [a0, tolerance] = JSON.parse(readFileSync(`${CASES}/workbook.expect.json`, "utf8")).outputs.a0;
  await app.open("pdp-calibration");
  await app.upload("points", `${CASES}/workbook.xlsx`);
  await app.expectValue("a0", a0, tolerance);
  expect(page.workers()).toHaveLength(1);
  await page.reload();
  await app.expectValue("a0", a0, tolerance);
});

for (const name of ["mdf4.mf4", "tdms.tdms", "lvm-units.lvm", "old-workbook.xls", "compressed.csv.gz"]) {
  test(`${name} gives on the page what it gives in the command, and again after a reload`, async ({ app, page }) => {
    const exports = "tests/cases/7-exports";
    const [work, tolerance] = JSON.parse(readFileSync(`${exports}/${name.split(".")[0]}.expect.json`, "utf8")).outputs.W;
    await app.open("work");
    await app.upload("log", `${exports}/${name}`);
    await app.expectValue("W", work, tolerance);
    expect(page.workers()).toHaveLength(name.endsWith(".lvm") ? 0 : 1);
    await page.reload();
    await app.expectValue("W", work, tolerance);
  });
}

test("a table in a .zip, and an .ods, are read on the page", async ({ app, page }, info) => {
  execFileSync("python3", ["-m", "zipfile", "-c", info.outputPath("points.zip"), "tests/cases/1-flow/cfv-choked.csv"]);
  await app.open("cfv-calibration");
  await app.fill({ d_t: "76.2 mm", beta: "0.38", M_mix: "28.7805 g/mol" });
  await app.upload("points", info.outputPath("points.zip"));
  await app.expectValue("C_d", 0.986901843, 2e-6);
  await app.open("statistics");
  await app.upload("values", "tests/seeds/run.ods");
  await page.getByLabel("Heading of column y", { exact: true }).selectOption("speed (rpm)");
  await app.expectValue("mean", 1421.5, 1e-9);
});

test("the header row and the decimal mark can be set", async ({ app, page }) => {
  await app.open("regression");
  await app.upload("points", file("two.csv", "y_ref;y\n7;7\n8;9\n9;9\ny_ref;y;note\n1;1,500\n2;3,000\n"));
  await page.getByText("Other columns, header row").click();
  await page.getByLabel("Line of the headings").fill("5");
  await expect(app.status).toContainText("decimal mark");
  await page.getByLabel("Decimal mark", { exact: true }).selectOption("comma");
  await app.expectValue("a1", 1.5, 1e-12);
});

test("a gauge unit asks for the barometer", async ({ app }) => {
  await app.open("cfv-flow");
  await app.fill({ C_d: "0.985", beta: "0.7", A_t: "0.00456 m2", T_in: "378.15 K", M_mix: "28.7805 g/mol" });
  await app.upload("points", file("gauge.csv", "p_in (psig)\n0\n0\n"));
  await app.fill({ p_atmos: "98.836 kPa" });
  await app.expectValue("n_mean", 33.69, 0.003);
});

test("the template, filled in, is read", async ({ app }) => {
  await app.open("engine-map");
  const template = await app.download("Template");
  await app.upload("map", file("filled.csv", `${template.text}1000,500\n2000,700\n`));
  await app.expectValue("T_max", 700, 0);
});

test("markup in a file's name, headings and cells stays text", async ({ app, page }) => {
  const markup = "<img src=x onerror=alert(1)>";
  await app.open("statistics");
  await app.upload("values", file(`${markup}.csv`, `${markup},y (${markup})\n${markup},1\n${markup},3\n`));
  await app.expectValue("mean", 2, 0);
  await expect(page.locator(".output").filter({ has: app.output("mean") })).toContainText(markup);
  await expect(page.locator("img")).toHaveCount(0);
  expect((await app.download("Download the report")).text).not.toContain("<img");
});
