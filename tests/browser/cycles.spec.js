import { readFileSync } from "node:fs";
import { expect, test } from "./app.js";

const CASES = "tests/cases/3-cycles";
const numbers = (csv) => csv.trim().split(/\r?\n/).slice(1).map((line) => line.split(",").map(Number));

test("from a sweep to a playback file to a verdict, with nothing retyped", async ({ app, page }) => {
  await app.open("engine-map");
  await app.fill({ f_nidle: "650 r/min" });
  await app.upload("map", `${CASES}/map.csv`);
  await app.expectValue("f_ntest", 2040.748, 0.5);
  await expect(page.locator(".chart svg")).toHaveCount(2);

  await app.click("Build a duty cycle from this map");
  await app.fill({ f_ntest: "2100 r/min", T_min: "120 N*m" });
  await app.upload("cycle", `${CASES}/cycle.csv`);
  await expect(page.locator(".chart", { hasText: "Cycle over the map" }).locator(".cloud")).toHaveCount(1);
  const playback = numbers((await app.download("Download CSV")).text);
  const expected = numbers(readFileSync(`${CASES}/denormalize-declared.expected.csv`, "utf8"));
  expect(playback).toHaveLength(expected.length);
  expect(Math.max(...playback.flatMap(([, speed, torque], row) => [speed - expected[row][0], torque - expected[row][1]].map(Math.abs)))).toBeLessThan(0.01);

  await app.input("rate").selectOption("10 Hz");
  await app.expectValue("points", 10 * expected.length - 9, 0);
  await app.click("Validate a run of this cycle");
  await app.upload("feedback", `${CASES}/validation.csv`);
  await app.fill({ shift: "0.3 s" });
  await app.expectValue("a1_torque", 0.984818, 1e-5);
  await app.expectStatus("pass");
  await app.upload("feedback", `${CASES}/validation-weak-engine.csv`);
  await app.expectStatus("fail");
  await expect(page.locator(".criteria tr", { hasText: "Slope of torque" })).toContainText("Fail");
});

test("the time trace zooms to where the engine fell behind, and omitted points are shown", async ({ app, page }) => {
  // One chart to a row, so that it has ticks enough to tell its span by.
  await page.setViewportSize({ width: 800, height: 1280 });
  await app.open("cycle-validation");
  await app.loadExample();
  await expect(page.locator(".chart", { hasText: "Regression of torque" }).locator(".cloud.rim")).toHaveCount(1);
  await expect(app.output("passes_without_omissions")).toBeVisible();
  const trace = page.locator(".charts > div", { hasText: "Torque in time" });
  const span = async () => {
    const ticks = (await trace.locator("text[text-anchor=middle]").allTextContents()).map(Number).filter(Number.isFinite);
    return Math.max(...ticks) - Math.min(...ticks);
  };
  expect(await span()).toBeGreaterThan(70);
  await app.click("Where it fell furthest behind", trace);
  await expect.poll(span).toBeLessThanOrEqual(30);
});

test("a built-in cycle is chosen by name, and an uploaded one is kept by name", async ({ app, page }) => {
  await app.open("denormalize");
  await app.loadExample();
  await app.upload("cycle", `${CASES}/cycle.csv`);
  await expect(app.card("cycle")).toContainText("cycle.csv");
  const points = Number(await app.output("points").getAttribute("data-value"));
  await page.getByLabel("Keep this cycle as").fill("Our own cycle");
  await app.click("Keep");
  await app.card("cycle").getByLabel("Built in…").selectOption("nrtc");
  await app.expectValue("points", 1238, 0);
  await app.card("cycle").getByLabel("From a record…").selectOption({ label: "Our own cycle (cycle.csv)" });
  await app.expectValue("points", points, 0);
});
