import { calc1065, expect, test } from "./app.js";

test("a calibration is uploaded, plotted, downloaded and handed to its flow form", async ({ app, page }) => {
  await app.calibrateCfv();
  await app.expectStatus("pass");
  await expect(page.locator(".chart").first().locator(".marker")).toHaveCount(10);
  await expect(page.locator(".chart").first()).toContainText("Pressure ratio");
  const rows = (await app.download("Download CSV")).text.trim().split("\r\n");
  expect([rows.length, rows[1].split(",")[2]]).toEqual([11, "36.23903"]);

  await app.click("Work out flow by discharge coefficient");
  await app.fill({ p_in: "99 kPa", T_in: "298.218 K", M_mix: "28.7805 g/mol", dp: "44.55 kPa" });
  await app.expectValue("n", 36.239, 0.11);
  await app.expectStatus("pass");
  await app.fill({ dp: "5 kPa" });
  await app.expectStatus("fail");
});

test("a tap leaves a point out, hollow, and the saved job records it", async ({ app, page }) => {
  await app.calibrateCfv();
  await page.locator(".marker[data-row='3']").first().click();
  await app.expectValue("points_used", 9, 0);
  await expect(page.locator(".marker.hollow[data-row='3']")).toHaveCount(2);
  const result = JSON.parse(calc1065("run", (await app.download("Save job")).path, "--json"));
  expect(result.omitted).toEqual([{ table: "points", row: 3, line: 4, reason: "left out by the user, with no reason given" }]);
  await app.openTab("Points");
  await page.getByLabel("Use row 3", { exact: true }).click();
  await app.expectValue("points_used", 10, 0);
});

test("rows can be typed or pasted", async ({ app, page }) => {
  await app.open("regression");
  await app.click("Type");
  for (const [row, [x, y]] of [["1", "2"], ["2,0", "3"], ["3", "5"], ["4", "6."]].entries()) {
    await page.getByLabel(`y_ref, row ${row + 1}`).fill(x);
    await page.getByLabel(`y, row ${row + 1}`).fill(y);
  }
  await app.expectValue("a1", 1.4, 1e-12);
  await expect(page.getByLabel("y, row 4")).toHaveValue("6.");
  await page.reload();
  await app.expectValue("a1", 1.4, 1e-12);
  await app.click("Paste");
  await app.card("points").locator("textarea").fill("Reference\tMeasured\n1,5\t3,0\n2,5\t5,0\n");
  await app.expectValue("a1", 2, 1e-12);
});
