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

test("a file that is chosen again is stored once, and another of its size is not taken for it", async ({ app, page }) => {
  const line = (slope) => file("line.csv", `y_ref,y\n${"0,0\n".repeat(300_000)}1,${slope}\n`);
  for (const [slope, stored] of [[2, 1], [3, 2], [2, 2], [4, 3]]) {
    await app.open("regression");
    await app.upload("points", line(slope));
    await app.expectValue("a1", slope, 1e-6);
    await expect.poll(() => storedFiles(page)).toHaveLength(stored);
    await page.reload();
    await app.expectValue("a1", slope, 1e-6);
  }
});

test("a record is written with strict durability", async ({ app, page }) => {
  await app.calibrateCfv();
  await page.evaluate(() => {
    const put = IDBObjectStore.prototype.put;
    IDBObjectStore.prototype.put = function (...given) {
      globalThis.written = `${this.name}, ${this.transaction.durability}`;
      return put.apply(this, given);
    };
  });
  await app.click("Save as a record");
  await expect.poll(() => page.evaluate(() => globalThis.written)).toBe("records, strict");
});
