import { writeFileSync } from "node:fs";
import { calc1065, expect, procedures, test } from "./app.js";

test("every procedure opens empty, and its example gives what the command line gives", async ({ app, page }, info) => {
  test.slow();
  for (const id of procedures()) {
    await test.step(id, async () => {
      await app.open(id);
      await app.expectStatus("incomplete");
      await app.loadExample();
      // The command does not print a sample that is hours long.
      const isLong = ["clean-idle", "off-cycle"].includes(id);
      const job = isLong ? (await app.download("Save job")).text : calc1065("describe", id).split("A job to start from\n")[1];
      writeFileSync(info.outputPath("job.json"), job);
      const result = JSON.parse(calc1065("run", info.outputPath("job.json"), "--json"));
      await app.expectStatus(result.status);
      const shown = await page.locator("[data-output]").evaluateAll((all) => all.map(({ dataset }) => [dataset.output, Number(dataset.value)]));
      expect(shown.map(([name]) => name)).toEqual(Object.keys(result.outputs));
      for (const [name, value] of shown) expect(Math.abs(value - result.outputs[name].value)).toBeLessThanOrEqual(1e-9 * Math.abs(value) + 1e-11);
      await app.openTab("Working");
      await expect(page.locator(".working math").first()).toBeVisible();
    });
  }
});

test("results follow typing, and never stay beside an input that is wrong", async ({ app, page }) => {
  await app.open("humidity-dewpoint");
  await app.fill({ T_dew: "9,5", p_abs: "29.524 inHg" });
  await app.expectValue("x_H2O", 0.011868, 1e-6);
  await app.input("T_dew").fill("9.5 kPa");
  await app.expectStatus("refused");
  await expect(page.locator("#error-T_dew")).toContainText("kPa");
  await expect(page.locator("[data-output]")).toHaveCount(0);
  await app.input("T_dew").fill("");
  await app.input("T_dew").pressSequentially("-15.");
  await expect(app.input("T_dew")).toHaveValue("-15.");
  await app.input("T_dew").press("4");
  await app.input("over").selectOption("ice");
  await app.expectValue("p_H2O", 0.159145, 5e-7);
});

test("a criterion's value and verdict follow typing", async ({ app, page }) => {
  const cells = page.getByRole("row", { name: /Recovery error/ }).getByRole("cell");
  await app.open("propane-check");
  for (const [found, verdict, error] of [["101 g", "Pass", "1 %"], ["101.5 g", "Pass", "1.5 %"], ["103 g", "Fail", "3 %"]]) {
    await app.fill({ m_ref: "100 g", m_C3H8: found });
    await expect(cells.nth(0)).toContainText(verdict);
    await expect(cells.nth(2)).toHaveText(error);
  }
});

test("a criterion's limit follows typing", async ({ app, page }) => {
  await app.open("cycle-validation");
  await app.loadExample();
  // 1065.514 Table 2: 10 % of the largest mapped torque.
  for (const [largest, limit] of [["1500 N*m", "≤ 150 N·m"], ["1620 N*m", "≤ 162 N·m"], ["995 N*m", "≤ 99.5 N·m"]]) {
    await app.fill({ T_max: largest });
    await expect(page.getByRole("row", { name: /SEE of torque/ }).getByRole("cell").nth(3)).toHaveText(limit);
  }
});

test("the unit switch changes results and empty fields, and not what was typed", async ({ app, page }) => {
  await app.open("humidity-dewpoint");
  await app.fill({ T_dew: "9.5" });
  await app.click(/^US$/);
  await expect(page.getByLabel("Unit of T_dew")).toHaveValue("°C");
  await app.fill({ p_abs: "29.524" });
  await app.expectValue("p_H2O", 1.186581 / 3.386389, 1e-6);
  await page.getByLabel("Unit of result p_H2O").selectOption("Pa");
  await app.expectValue("p_H2O", 1186.581, 1e-3);
});

test("one form's text never turns up in another, and a replaced form can be had back", async ({ app }) => {
  await app.open("humidity-dewpoint");
  await app.fill({ T_dew: "12 °C" });
  await app.open("humidity-relative");
  await expect(app.input("RH")).toHaveValue("");
  await app.open("humidity-dewpoint");
  await app.loadExample();
  await expect(app.input("T_dew")).toHaveValue("9.5");
  await app.click("Undo");
  await expect(app.input("T_dew")).toHaveValue("12");
});

test("the start page searches by symbol and by paragraph", async ({ app, page }) => {
  await app.open();
  await page.getByRole("searchbox").fill("1065.644");
  await expect(page.locator(".entry").first()).toContainText("leak rate");
  await page.getByRole("searchbox").fill("f_nPDP");
  await page.getByRole("link", { name: /^PDP flow/ }).click();
  await expect(app.input("f_nPDP")).toBeVisible();
});

test("the examples page marks each figure, and opens each example in its form and edition", async ({ app, page }) => {
  await app.open("examples");
  const figures = JSON.parse(calc1065("examples", "--json")).flatMap((example) => example.figures);
  await expect(page.locator(".example tbody tr")).toHaveCount(figures.length);
  await expect(page.locator("[data-example=abcd-speeds]")).toContainText("1212 r/min");
  const radians = page.locator("[data-example=gravity]", { hasText: "Misprint" });
  await app.click("Open in its form", radians);
  await app.expectValue("a_g", 9.8061992026, 1e-9);
  await expect(app.status).toContainText("2010 edition");
});
