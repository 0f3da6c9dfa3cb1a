import { calc1065, expect, test } from "./app.js";

test("the examples open on a summary, which filters them by outcome and by section", async ({ app, page }) => {
  const examples = JSON.parse(calc1065("examples", "--json"));
  const count = (section, verdict) =>
    examples
      .filter((example) => example.paragraph.startsWith(section))
      .flatMap((example) => example.figures)
      .filter((figure) => !verdict || figure.verdict === verdict).length;
  const [outcomes, sections] = ["Outcome", "Section"].map((name) => page.getByRole("group", { name, exact: true }));
  const rows = page.locator("[data-example] tbody tr");
  await app.open("examples");
  await expect(outcomes).toBeInViewport({ ratio: 1 });
  await expect(outcomes).toContainText(`${count("", "agrees")} Agrees`);

  await app.click("Misprint", outcomes);
  await expect(rows).toHaveText(Array(count("", "misprint")).fill(/Misprint/));
  await app.click("1065.630", sections);
  await expect(rows).toHaveCount(count("1065.630", "misprint"));
  await app.click("Open in its form");
  await app.expectValue("a_g", 9.8061992026, 1e-9);
  await page.goBack();
  await expect(sections.getByRole("button", { pressed: true })).toContainText("1065.630");

  await app.click("Any outcome", outcomes);
  await expect(rows).toHaveCount(count("1065.630"));
  await app.click("Differs by", outcomes);
  await expect(page.locator("main")).toContainText("No figure of that section has that outcome");
});
