import AxeBuilder from "@axe-core/playwright";
import { expect, procedures, test } from "./app.js";

const PAGES = ["", "examples", "records", "board", "live", "manual/files"];
const FORMS = ["cfv-calibration", "cycle-validation", "humidity-relative", "emission-test"];

async function show(app, route) {
  await app.open(route);
  if (PAGES.includes(route)) return;
  await app.loadExample();
  await expect(app.status).toHaveAttribute("data-status", /pass|fail/);
  await app.page.locator("details").evaluateAll((all) => all.forEach((details) => (details.open = true)));
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing serious in ${colorScheme}`, async ({ app, page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    for (const route of [...PAGES, ...FORMS]) {
      await show(app, route);
      const { violations } = await new AxeBuilder({ page }).analyze();
      const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
      expect(serious.map(({ id, nodes }) => `${route}: ${id} at ${nodes[0].html}`)).toEqual([]);
    }
  });
}

test("at 360 px no page scrolls sideways, and every control is 44 px", async ({ app, page }) => {
  test.slow();
  await page.setViewportSize({ width: 360, height: 740 });
  for (const route of [...PAGES, ...procedures()]) {
    await show(app, route);
    const { width, small } = await page.evaluate(() => {
      const controls = [...document.querySelectorAll("a, button, input, select, textarea, summary")].filter((own) => own.checkVisibility() && !own.closest("article p, article li, article td"));
      const boxes = controls.map((own) => [own.outerHTML.slice(0, 80), (own.closest(".check") ?? own).getBoundingClientRect()]);
      return { width: document.documentElement.scrollWidth, small: boxes.filter(([, box]) => Math.min(box.width, box.height) < 43.5).map(([name]) => name) };
    });
    expect({ route, width, small }).toEqual({ route, width: 360, small: [] });
  }
});

test("while the verdict is off screen, a bar shows it with the main results", async ({ app, page }) => {
  const bar = page.locator(".bar");
  await page.setViewportSize({ width: 768, height: 600 });
  await app.open("propane-check");
  await app.fill({ m_ref: "100 g", m_C3H8: "101 g" });
  await expect(bar).toBeInViewport({ ratio: 1 });
  await expect(bar).toContainText(/Pass.*1\.000\s*%/);
  await app.fill({ m_C3H8: "103 g" });
  await expect(bar).toContainText(/Fail.*3\.000\s*%/);
  await app.fill({ m_C3H8: "103 kPa" });
  await expect(bar).toContainText("No result");
  await expect(bar.locator(".figure")).toHaveCount(0);
  await app.fill({ m_C3H8: "101 g" });
  await bar.click();
  await expect(app.status).toBeInViewport();
  await expect(bar).toBeHidden();
});

test("an entry half typed takes the results away, and the key that ends it brings them back", async ({ app, page }) => {
  const [results, figures] = [page.locator(".results"), page.locator("[data-output]")];
  await app.open("cycle-validation");
  await app.loadExample();
  await expect(page.locator(".chart").first()).toBeVisible();
  const before = await figures.allTextContents();

  await app.input("T_max").press("End");
  await page.keyboard.press("x");
  await expect(page.locator("#error-T_max")).toContainText("is not a known unit");
  await expect(app.status).toContainText("Maximum mapped torque: ");
  await expect(results.locator("[data-output], .criteria, .chart, .note, .download")).toHaveCount(0);

  await page.keyboard.press("Backspace");
  await expect(figures).toHaveText(before);
  await expect(page.getByText("is not a known unit")).toHaveCount(0);
  await expect(page.locator(".chart").first()).toBeVisible();
});

test("on a slow tablet the open tab catches up with the last key", async ({ app, page, context }) => {
  const working = page.locator(".working");
  await app.open("emission-test");
  await app.loadExample();
  await app.openTab("Working");
  await expect(working).toContainText("corrected for drift");
  const [alpha, steps] = [await app.input("alpha").inputValue(), await working.textContent()];
  await (await context.newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: 4 });
  await app.fill({ alpha: "2.2" });
  await expect.poll(() => working.textContent()).not.toBe(steps);
  await app.fill({ alpha });
  await expect.poll(() => working.textContent(), { timeout: 30_000 }).toBe(steps);
});

test("with its sample, the emission test is under 4,000 px tall", async ({ app, page }) => {
  await app.open("emission-test");
  await app.loadExample();
  await expect(page.locator(".chart").first()).toBeVisible();
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBeLessThan(4000);
});

test("a calculation can be reached and done by keyboard alone", async ({ app, page }) => {
  const tabTo = async (locator) => {
    for (let presses = 0; presses < 40 && !(await locator.evaluate((own) => own === document.activeElement)); presses++) await page.keyboard.press("Tab");
    await expect(locator).toBeFocused();
  };
  await app.open();
  await tabTo(page.getByRole("searchbox"));
  await page.keyboard.type("1065.630");
  await tabTo(page.getByRole("link", { name: /Local gravity/ }));
  await page.keyboard.press("Enter");
  await tabTo(app.input("latitude"));
  await page.keyboard.type("-45,0");
  await app.expectValue("a_g", 9.8061992026, 1e-9);
});
