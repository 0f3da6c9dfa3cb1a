import { expect, file, test } from "./app.js";

/** Some 2 MB of points on y = 2x, with digits that do not pack. */
const points = () => file("points.csv", `y_ref,y\n${Array.from({ length: 50_000 }, Math.random).map((x) => `${x},${2 * x}\n`).join("")}`);

/** The kind of each value among the stored files. */
const storedFiles = (page) =>
  page.evaluate(
    () =>
      new Promise((done) => {
        indexedDB.open("calc1065").onsuccess = ({ target: { result } }) => {
          const request = result.transaction("files").objectStore("files").getAll();
          request.onsuccess = () => done(request.result.map((value) => value.constructor.name), result.close());
        };
      }),
  );

test("a file is stored as a Blob, as format 1 has it, and is there after a reload", async ({ app, page }) => {
  await app.open("regression");
  await app.upload("points", points());
  await expect.poll(() => storedFiles(page)).toEqual(["Blob"]);
  await page.reload();
  await app.expectValue("a1", 2, 1e-9);
});

test("over a real quota, a file is worked out and said not to be kept", async ({ app, page, context, site }) => {
  const session = await context.newCDPSession(page);
  await session.send("Storage.overrideQuotaForOrigin", { origin: new URL(site.url).origin, quotaSize: 500_000 });
  await app.open("regression");
  await app.upload("points", points());
  await expect(page.getByText("gone after a reload: the disk or this browser's storage is full")).toBeVisible();
  await app.expectValue("a1", 2, 1e-9);
});
