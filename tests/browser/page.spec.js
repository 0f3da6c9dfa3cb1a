// The page's own behaviour: finding the way, the list of needs, tabs, grids, notices and help.
import { readFileSync } from "node:fs";
import { expect, file, test } from "./app.js";

test("the start page leads with tasks, then recent work, and Back returns to the same search and place", async ({ app, page }) => {
  await app.calibrateCfv();
  await app.open();
  await expect(page.locator("main h2")).toHaveText([/Calibrate/, /cycle/, /test/, /Verify/, "Recent work", "Every calculation"]);
  await expect(page.locator(".recent a")).toHaveText([/CFV calibration.*cfv-choked/]);

  const link = page.getByRole("link", { name: /^Local gravity/ });
  await link.scrollIntoViewIfNeeded();
  const scroll = await page.evaluate(() => scrollY);
  expect(scroll).toBeGreaterThan(0);
  await link.click();
  await expect(app.input("latitude")).toBeVisible();
  await page.goBack();
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(scroll);

  await page.getByRole("searchbox").fill("bag");
  await page.locator(".entry").first().click();
  await expect(page.locator("h1")).toHaveText("Mass from a bag or a filter");
  await page.goBack();
  await expect(page.getByRole("searchbox")).toHaveValue("bag");
  await expect(page.locator(".entry").first()).toContainText("Mass from a bag");
});

test("a file dropped on the start page is offered to the procedures that it fits", async ({ app, page }) => {
  await app.open();
  await app.drop(page.locator("h1"), [["<b>pump.csv", readFileSync("public/samples/pdp.csv", "utf8")]]);
  await expect(page.locator(".offers h2")).toHaveText("Use <b>pump.csv in");
  await expect(page.locator(".offers")).not.toContainText("Engine map");
  await app.click(/^PDP calibration/);
  await app.expectStatus("pass");

  await app.open();
  await page.getByLabel("Start from a file").setInputFiles("tests/cases/2-files/workbook.xlsx");
  await expect(page.locator(".offers button").first()).toContainText("PDP calibration");
  await page.getByLabel("Start from a file").setInputFiles(file("fruit.csv", "apples,pears\n1,2\n"));
  await expect(page.locator(".offers")).toContainText("No procedure knows its headings");
});

test("all that is missing is listed, each item leads to its field, and none is red", async ({ app, page }) => {
  const needs = page.locator(".needs").getByRole("link");
  await app.open("ssv-calibration");
  await expect(needs).toHaveText(["Calibration points", "Throat diameter", "Throat over inlet diameter", "Molar mass of the gas"]);
  await expect(page.locator(".error:visible, [aria-invalid=true]")).toHaveCount(0);
  await expect(app.input("d_t")).toHaveAttribute("aria-required", "true");
  await needs.nth(2).click();
  await page.keyboard.type("0.8");
  await expect(app.input("beta")).toHaveValue("0.8");
  await app.click("Dry air");
  await expect(app.input("M_mix")).toHaveValue("28.96559");
  await expect(needs).toHaveText(["Calibration points", "Throat diameter"]);
});

test("a long form's bar counts what each section needs, and moves between them", async ({ app, page }) => {
  const bar = page.getByRole("navigation", { name: "Sections" });
  await app.open("emission-test");
  await expect(bar.getByRole("button")).toHaveText([/^Logs1/, /^Analyzers\d/, /^Fuel and air\d/, "Standards", "Validity and method", "Result"]);
  await app.loadExample();
  await app.click("Standards", bar);
  await expect(app.input("std_NOx")).toBeInViewport();
  await expect(bar.locator("[aria-current]")).toHaveText("Standards");
  await app.click("Result", bar);
  await expect(page.getByRole("button", { name: "Print the report" })).toBeInViewport();
  await expect(page.getByLabel("Unit of result rounded_NOx")).toHaveCount(0);
});

test("only the open tab is drawn, and every result is there whichever it is", async ({ app, page }) => {
  await app.calibrateCfv();
  const outputs = await page.locator("[data-output]").count();
  await expect(page.locator(".chart").first()).toBeVisible();
  await expect(page.locator(".step, .figures")).toHaveCount(0);
  await app.openTab("Points");
  await page.keyboard.press("ArrowRight");
  await expect(page.locator(".step").first()).toBeVisible();
  await expect(page.locator(".chart, .figures")).toHaveCount(0);
  await expect(page.locator("[data-output]")).toHaveCount(outputs);
});

test("a run that a time shift would pass says so, and the shift can be taken", async ({ app, page }) => {
  await app.open("cycle-validation");
  await app.loadExample();
  await app.input("alignment").selectOption("given");
  await app.fill({ shift: "-1 s" });
  await app.expectStatus("fail");
  await expect(page.locator(".advice")).toContainText("would pass with a shift of");
  await app.click("Use this shift");
  await app.expectStatus("pass");
  await expect(app.input("shift")).toHaveValue(/^0\.\d+$/);
});

test("a grid's keys delete nothing, and Undo keeps what was typed since", async ({ app, page }) => {
  const cells = () => page.locator(".typed input").evaluateAll((all) => all.map((own) => own.value).join());
  await app.open("regression");
  await app.click("Type");
  await page.getByLabel("y_ref, row 1").focus();
  for (const key of ["1", "Tab", "2", "Tab", "3", "Tab", "5", "Enter", "4", "Enter", "6"]) await page.keyboard.press(key);
  await expect.poll(cells).toBe("1,2,3,5,4,,6,,,");
  await app.click("Delete row 1");
  await page.getByLabel("y, row 2").fill("7");
  await page.getByLabel("y, row 3").fill("9");
  await app.click("Undo");
  await expect.poll(cells).toBe("1,2,3,5,4,7,6,9,,");

  await app.click("Delete row 1");
  await page.evaluate(() => scrollTo(0, 1e6));
  const [notice, main] = [await page.locator(".notice").boundingBox(), await page.locator("main").boundingBox()];
  expect(notice.y).toBeGreaterThanOrEqual(main.y + main.height);
  await page.getByRole("link", { name: "Records" }).click();
  await expect(page.locator(".notice")).toHaveCount(0);
});

test("a field explains itself, and a paragraph links to the eCFR", async ({ app, page }) => {
  await app.calibrateCfv();
  await app.click("Explain", page.locator(".field", { has: app.input("d_t") }));
  await app.input("Z").press("F1");
  await expect(page.locator(".help")).toHaveText([/at its narrowest/, /Left empty, it is 1\./]);
  await expect(page.locator(".criteria a").first()).toHaveAttribute("href", "https://www.ecfr.gov/current/title-40/section-1065.640#p-1065.640(e)(3)");
});

test("the manual can be read with the server stopped", async ({ app, page, site }) => {
  await app.open();
  await expect(page.locator("[data-offline]")).toContainText("Ready for offline use");
  await site.stop();
  await page.reload();
  await page.getByRole("link", { name: "Manual" }).click();
  await page.getByRole("link", { name: "Jobs and the command" }).click();
  await page.locator("article a[href$='cells-with-no-reading']").click();
  await expect(page.getByRole("heading", { name: "Cells with no reading" })).toBeInViewport();
});

test("Undo brings a cleared form back, and Redo what was typed since", async ({ app }) => {
  await app.calibrateCfv();
  await app.click(/^Clear$/);
  await app.fill({ beta: "0.5" });
  await app.click("Undo");
  await app.expectValue("C_d", 0.986901843, 2e-6);
  await app.click("Redo");
  await expect(app.input("beta")).toHaveValue("0.5");
  await expect(app.input("d_t")).toHaveValue("");
});
