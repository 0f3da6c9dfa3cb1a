// Finds the slowest fields, for the tablet's benchmark to time: a few keystrokes in every number of every example.
import { execFileSync } from "node:child_process";
import { COMMAND, report, withPage } from "./harness.js";
import { openExample, slowDown, timeField } from "./keystroke.js";

const numbers = (fields) => fields.filter((own) => /\d$/.test(own.value) && own.checkVisibility()).map((own) => own.dataset.input);

await withPage(async ({ page, url }) => {
  await slowDown(page);
  const times = [];
  for (const { id } of JSON.parse(execFileSync(COMMAND, ["list", "--json"], { encoding: "utf8" }))) {
    await openExample(page, url, id);
    for (const input of await page.locator("input[data-input]").evaluateAll(numbers)) {
      times.push({ name: `${id}, ${input}`, painted: await timeField(page, input, { keys: 3 }) });
    }
  }
  console.log(`The slowest of ${times.length} fields, with the processor slowed four times`);
  for (const { name, painted } of times.toSorted((a, b) => b.painted - a.painted).slice(0, 15)) report(name, painted, "ms");
});
