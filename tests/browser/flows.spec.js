// A lab's jobs from start to end, from files with its own headings. Nothing here needs one browser engine.
import { readFileSync } from "node:fs";
import { expect, file, test } from "./app.js";

const CASES = "tests/cases";
const read = (path) => readFileSync(`${CASES}/${path}`, "utf8");
const numbers = (csv) => csv.trim().split(/\r?\n/).slice(1).map((line) => line.split(",").map(Number));

/** A case's file, as a lab would have named it and its columns. */
const labFile = (name, path, headings) => file(name, read(path).replace(/^.*/, headings));

test("an SSV calibration goes from the lab's file to its report", async ({ app, page }) => {
  const { a0, a1 } = JSON.parse(read("1-flow/ssv.expect.json")).outputs;
  await app.open();
  await page.getByRole("link", { name: "Subsonic venturi" }).click();
  await app.upload("points", labFile("SSV-2 March.csv", "1-flow/ssv.csv", "LFE Mass Flow [kg/min],SSV Inlet Press [kPa],SSV Inlet Temp [K],SSV Delta P [kPa]"));
  await page.getByLabel("Heading of column m_ref").selectOption("LFE Mass Flow [kg/min]");
  await expect(page.locator(".needs li")).toHaveCount(3);
  await app.fill({ d_t: "152.4", beta: "0.8", M_mix: "28.7805" });
  await app.expectValue("a0", ...a0);
  await app.expectValue("a1", ...a1);
  await app.expectStatus("pass");

  await page.getByLabel("Equipment id").fill("Cell 4");
  await page.getByLabel("Date").fill("2026-03-02");
  const report = await app.download("Download the report");
  expect(report.name).toBe("Cell-4-SSV-2-March-report-2026-03-02.html");
  for (const text of ["Pass", "SSV Inlet Press [kPa]", "0.996581", "2026-03-02"]) expect(report.text).toContain(text);
});

test("a sweep goes from the start page to a playback file", async ({ app, page }) => {
  await app.open();
  await page.getByLabel("Start from a file").setInputFiles(labFile("D13 sweep.csv", "3-cycles/map.csv", "Dyno Speed [rpm],Brake Torque [Nm]"));
  await app.click(/^Engine map/);
  await app.fill({ f_nidle: "650" });
  await app.expectValue("f_ntest", 2040.748, 0.5);
  await app.click("Build a duty cycle from this map");
  await app.upload("cycle", file("transient.csv", read("3-cycles/cycle.csv")));
  await app.fill({ f_ntest: "2100 r/min", T_min: "120 N*m" });
  await app.expectStatus("pass");

  const playback = await app.download("Playback file");
  const [rows, expected] = [numbers(playback.text), numbers(read("3-cycles/denormalize-declared.expected.csv"))];
  expect([playback.name, rows.length]).toEqual(["D13-sweep-transient-playback-file.csv", expected.length]);
  expect(Math.max(...rows.flatMap(([, speed, torque], row) => [speed - expected[row][0], torque - expected[row][1]].map(Math.abs)))).toBeLessThan(0.01);
});

const TRUTH = JSON.parse(read("5-emissions/raw.expect.json")).outputs;
const [GASES, ANALYZERS] = [["CO2", "CO", "NOx", "THC"], numbers(read("5-emissions/raw-analyzers.csv"))];

/** The case's log with its torque scaled, which changes the work and none of the masses. */
function cellLog(name, scale) {
  const headings = "Test Time [s],Dyno Speed [rpm],Brake Torque [Nm],AirIn_7 [mol/s],CO2 Raw [ppm],CO Raw [ppm],NOx Raw [ppm],THC Raw [ppm]";
  const rows = numbers(read("5-emissions/raw.csv")).map(([time, speed, torque, ...rest]) => [time, speed, torque * scale, ...rest]);
  return file(name, [headings, ...rows].join("\n"));
}

/** Columns of the case's analyzers, by name and place. CO₂ is typed in per cent. */
async function typeCells(page, columns) {
  for (const [row, cells] of ANALYZERS.entries()) {
    for (const [name, index] of Object.entries(columns)) {
      await page.getByLabel(`${name}, row ${row + 1}`).fill(String(row === 0 && name !== "delay" ? cells[index] / 1e4 : cells[index]));
    }
  }
}

test("a cold and hot test is followed by the next day's, in at most ten actions besides its checks", async ({ app, page }) => {
  const CHECKS = { prezero: 6, prespan: 7, postzero: 8, postspan: 9 };
  const expectComposite = (cold, hot) => app.expectValue("e_NOx", TRUTH.e_NOx[0] / (cold / 7 + (6 * hot) / 7), TRUTH.e_NOx[1]);
  await app.open();
  await page.getByRole("link", { name: "A whole test" }).click();
  await app.upload("log", cellLog("monday-cold.csv", 0.9));
  await app.upload("log_2", cellLog("monday-hot.csv", 1));
  await app.input("starts").selectOption("ftp");
  await page.getByLabel("Heading of column n_int").first().selectOption("AirIn_7 [mol/s]");
  for (const [row, gas] of GASES.entries()) {
    await expect(page.getByLabel(`species, row ${row + 1}`)).toHaveValue(gas);
    await app.click(gas === "THC" ? "wet" : "dry", page.getByLabel(`basis, row ${row + 1}`));
  }
  await page.getByLabel("Unit of row 1").selectOption("%");
  await typeCells(page, { delay: 2, refspan: 5, ...CHECKS });
  await app.fill({ start: "0", end: "120", alpha: "1.8", beta: "0.05", gamma: "0.0003", delta: "0.0001" });
  await app.fill({ x_H2Oint: "0.01693 mol/mol", x_H2Odryer: "0.008601 mol/mol", std_NOx: "6.0 g/(kW*hr)" });
  await expectComposite(0.9, 1);
  await app.expectStatus("pass");
  await expect(page.locator(".output", { has: app.output("e_NOx") })).toContainText("composite");

  const nextDay = [
    () => app.click("Next test").then(() => app.expectStatus("incomplete")),
    () => app.upload("log", cellLog("tuesday-cold.csv", 1)),
    () => app.upload("log_2", cellLog("tuesday-hot.csv", 1.1)),
    () => app.input("start").fill("0"),
    () => app.input("end").fill("120"),
    () => app.input("x_H2Oint").fill("0.01693 mol/mol"),
    () => page.getByLabel("Name", { exact: true }).fill("Tuesday FTP"),
  ];
  for (const action of nextDay) await action();
  await expect(page.getByLabel("refspan, row 1")).toHaveValue("14");
  await expect(page.getByLabel("postspan, row 3")).toHaveValue("");
  await typeCells(page, CHECKS);
  await expectComposite(1, 1.1);
  await app.expectStatus("pass");
  // The eighth action.
  const report = await app.download("Download the report");
  expect(report.name).toBe("Tuesday-FTP-report.html");
  expect(report.text).toContain("tuesday-hot.csv");
  expect(report.text).not.toContain("monday");
});
