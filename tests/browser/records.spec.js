import { createHash } from "node:crypto";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { App, calc1065, expect, file, test } from "./app.js";

const MARKUP = "<img src=x onerror=alert(1)>";

async function saveRecord(app, fields) {
  for (const [label, text] of Object.entries(fields)) await app.page.locator(".identification").getByLabel(label).fill(text);
  await app.click("Save as a record");
  await expect(app.page.locator(".notices")).toContainText(`Saved in Records as “${fields.Name}”`);
}

const importFile = (app, path) => app.page.locator("label", { hasText: "Import" }).locator("input").setInputFiles(path);

/** Puts a value straight into the database, as another version or a fault might. */
const plant = (page, id, value) =>
  page.evaluate(
    ([id, value]) =>
      new Promise((done) => {
        indexedDB.open("calc1065").onsuccess = ({ target: { result } }) => {
          const transaction = result.transaction("records", "readwrite");
          transaction.objectStore("records").put(value, id);
          transaction.oncomplete = () => done(result.close());
        };
      }),
    [id, value],
  );

test("work survives a reload and a closed tab", async ({ app, page, context, site }) => {
  await app.calibrateCfv();
  await page.reload();
  await app.expectValue("C_d", 0.986902, 2e-6);
  const other = new App(await context.newPage(), site);
  await page.close();
  await other.open("cfv-calibration");
  await other.expectValue("C_d", 0.986902, 2e-6);
});

test("a keystroke that was never painted survives a reload", async ({ app, page }) => {
  await app.open("gravity");
  await page.evaluate(() => (globalThis.requestAnimationFrame = () => 0));
  await app.input("latitude").focus();
  await page.keyboard.type("45");
  await page.reload();
  await app.expectValue("a_g", 9.8061992026, 1e-9);
});

test("records are searched, copied, deleted with undo, plotted over time and used as an input", async ({ app, page }) => {
  await app.calibrateCfv();
  await saveRecord(app, { Name: "Spring", "Equipment id": "CFV-7", Operator: "Day shift", Date: "2026-03-02", Notes: MARKUP });
  await app.fill({ d_t: "76.1 mm" });
  await saveRecord(app, { Name: "Autumn", Date: "2026-09-01", Notes: "" });
  await app.open("records");
  await expect(page.locator(".history .marker")).toHaveCount(2);
  await page.getByRole("searchbox").fill("spring cfv-7");
  await expect(page.locator(".record")).toHaveCount(1);
  await expect(page.locator(".record")).toContainText(MARKUP);
  await app.click("Copy");
  await expect(page.locator(".record")).toHaveCount(2);
  await app.click("Delete");
  await expect(page.locator(".record")).toHaveCount(1);
  await app.click("Undo");
  await expect(page.locator(".record")).toHaveCount(2);
  await app.open("cfv-flow");
  await page.getByLabel("Use a record…").selectOption({ label: "Spring, 2026-03-02: Work out flow by discharge coefficient" });
  await expect(app.input("C_d")).toHaveValue(/^0\.98690/);
});

test("export, wipe and import bring everything back, and nothing is overwritten", async ({ app, page, context, site }) => {
  await app.open("pdp-calibration");
  await app.upload("points", "tests/cases/2-files/workbook.xlsx");
  await app.expectStatus("pass");
  await saveRecord(app, { Name: "From a workbook" });
  await app.open("records");
  expect(JSON.parse(calc1065("run", (await app.download(/^Export$/)).path, "--json"))).toMatchObject({ status: "pass", warnings: [] });
  const backup = await app.download("Export all");

  const session = await context.newCDPSession(page);
  await session.send("Storage.clearDataForOrigin", { origin: new URL(site.url).origin, storageTypes: "all" });
  await page.evaluate(() => sessionStorage.clear());
  await page.reload();
  await expect(page.locator("main")).toContainText("no records yet");
  await importFile(app, backup.path);
  await expect(page.locator(".notices")).toContainText("1 new");
  await importFile(app, backup.path);
  await expect(page.locator(".notices")).toContainText("1 already here");
  await importFile(app, file("edited.json", backup.text.replace("From a workbook", "Edited")));
  await expect(page.locator(".record h2")).toHaveText(["Edited (imported)", "From a workbook"]);
  await app.click("Open");
  await app.expectStatus("pass");
});

test("a backup of format 1 opens whole", async ({ app, page }) => {
  const saved = JSON.parse(readFileSync("tests/saved/format-1.json", "utf8")).records;
  await app.open("records");
  await importFile(app, "tests/saved/format-1.json");
  await expect(page.locator(".record")).toHaveCount(saved.length);
  expect(JSON.parse((await app.download("Export all")).text).records).toEqual(saved);
  for (const { record } of saved) {
    await app.open("records");
    await app.click("Open", page.locator(".record", { hasText: record.name }));
    await app.expectStatus(record.result.status);
    await expect(page.locator(".identification").getByLabel("Name")).toHaveValue(record.name);
  }
});

test("a backup of format 2 opens whole, and is written again with its shared file once", async ({ app, page }) => {
  await app.open("records");
  await importFile(app, "tests/saved/format-2.tar");
  await expect(page.locator(".notices")).toContainText("18 new");
  await expect(page.locator("main")).toContainText(/refused persistent storage.*No backup has been made/);
  await page.reload();
  const backup = await app.download("Export all");
  await expect(page.locator("main")).toContainText("The last backup was made on");
  const names = execFileSync("tar", ["-tf", backup.path], { encoding: "utf8" }).trim().split("\n");
  expect(["files/", "records/"].map((folder) => names.filter((name) => name.startsWith(folder)).length)).toEqual([1, 18]);
  await importFile(app, backup.path);
  await expect(page.locator(".notices")).toContainText("18 already here");
  await importFile(app, file("cut.tar", readFileSync(backup.path).subarray(0, 3000)));
  await expect(page.locator(".notices")).toContainText("cut short");
  await app.click("Open", page.locator(".record").first());
  await app.expectStatus("pass");
});

test("a record from an older version shows both results where they differ", async ({ app, page }) => {
  const result = { version: "0.0.1", status: "pass", outputs: { a_g: { value: 9.8178291229, unit: "m/s2", text: "9.8178291229" } } };
  await app.open("records");
  await importFile(app, file("old.json", JSON.stringify({ procedure: "gravity", inputs: { latitude: "45 deg" }, record: { result } })));
  await app.click("Open");
  await expect(page.locator(".warning")).toContainText(/version 0\.0\.1, a_g is 9\.817829123.*gives 9\.806199203/);
});

test("a damaged record and a newer one are named and kept", async ({ app, page }) => {
  await app.open("records");
  await expect(page.locator("main")).toContainText("no records yet");
  await plant(page, "a", '{ "procedure": "grav');
  await plant(page, "b", '{ "format": 2, "procedure": "gravity" }');
  await page.reload();
  await expect(page.locator(".error")).toHaveText([/use a newer version/, /cannot be read/]);
  expect(JSON.parse((await app.download("Export all")).text).records).toHaveLength(2);
});

test("a full disk is reported, and the form keeps its values", async ({ app, page }) => {
  await app.calibrateCfv();
  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  });
  await app.click("Save as a record");
  await expect(page.locator(".notice.fault")).toContainText("is full");
  await app.expectValue("C_d", 0.986902, 2e-6);
});

test("with storage blocked the app still calculates, and says what is not kept", async ({ app, page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("denied", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage", "indexedDB"]) Object.defineProperty(window, name, { get });
  });
  await app.calibrateCfv();
  await expect(page.locator(".notice.fault")).toContainText("blocks storage");
  await app.open("records");
  await expect(page.locator(".error")).toContainText("blocks storage");
  await app.open("cfv-calibration");
  await app.expectStatus("pass");
});

test("two tabs each keep their own values, and are told of each other", async ({ app, page, context, site }) => {
  const other = new App(await context.newPage(), site);
  await app.open("gravity");
  await other.open("gravity");
  await app.fill({ latitude: "10" });
  await other.fill({ latitude: "20" });
  await expect(page.locator(".notices")).toContainText("Another tab");
  await page.reload();
  await expect(app.input("latitude")).toHaveValue("10");
});

test("a small job is shared as a link", async ({ app, page, context, browser, site }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.calibrateCfv();
  await app.click("Copy a link");
  await expect(page.locator(".notices")).toContainText("copied");
  const colleague = new App(await browser.newPage(), site);
  await colleague.page.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await colleague.expectValue("C_d", 0.986902, 2e-6);
  await colleague.page.close();
});

test("the report is the command line's, prints in the page's place, and keeps markup as text", async ({ app, page }, info) => {
  await app.calibrateCfv();
  await page.getByLabel("Notes").fill(MARKUP);
  const report = (await app.download("Download the report")).text;
  calc1065("run", (await app.download("Save job")).path, "--report", info.outputPath("report.html"));
  expect(report).toBe(readFileSync(info.outputPath("report.html"), "utf8"));
  expect(report).toContain(createHash("sha256").update(readFileSync("tests/cases/1-flow/cfv-choked.csv")).digest("hex"));
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await page.emulateMedia({ media: "print" });
  await expect(page.locator(".report .identification")).toContainText(MARKUP);
  await expect(page.getByText("Reviewed by")).toBeVisible();
  await expect(app.status).toBeHidden();
  await expect(page.locator("img")).toHaveCount(0);
});
