import { expect, test } from "./app.js";

/** Runs in the page: a port of real streams that keeps the rules of the Web Serial specification. */
function standIn() {
  const device = { written: "", isPlugged: true };
  const port = {
    readable: null,
    writable: null,
    getInfo: () => ({ usbVendorId: 1027, usbProductId: 24577 }),
    async open(options) {
      if (device.isOpen) throw new DOMException("The port is already open.", "InvalidStateError");
      if (!device.isPlugged) throw new DOMException("Failed to open serial port.", "NetworkError");
      Object.assign(device, { options, isOpen: true });
      port.readable = new ReadableStream({ type: "bytes", start: (controller) => void (device.controller = controller) });
      port.writable = new WritableStream({
        write(bytes) {
          device.written += String.fromCharCode(...bytes);
          if (device.reply) device.send(device.reply);
        },
      });
    },
    async close() {
      if (port.readable?.locked || port.writable?.locked) throw new TypeError("A stream is locked.");
      [port.readable, port.writable, device.isOpen] = [null, null, false];
    },
  };
  /** One byte to a read, which splits lines and characters alike. */
  device.send = (text) => new TextEncoder().encode(text).forEach((byte) => device.controller.enqueue(Uint8Array.of(byte)));
  device.unplug = () => {
    [device.isPlugged, port.readable, port.writable] = [false, null, null];
    device.controller.error(new DOMException("The device has been lost.", "NetworkError"));
  };
  const twin = { getInfo: port.getInfo, open: async () => void (device.isTwinOpen = true), close: async () => {} };
  const getPorts = async () => [device.isPlugged && port, device.hasTwin && twin].filter(Boolean);
  const serial = { requestPort: async () => port, getPorts };
  Object.defineProperty(navigator, "serial", { value: serial });
  globalThis.device = device;
}

const send = (page, text) => page.evaluate((own) => globalThis.device.send(own), text);
const replyWith = (page, text) => page.evaluate((own) => (globalThis.device.reply = own), text);
const channel = (page, name) => page.locator(`[data-channel="${name}"]`);
const expectLink = (page, state) => expect(page.locator("[data-link]")).toHaveAttribute("data-link", state);

/** Sends until it shows, since a single reading goes stale in two seconds. */
const expectShown = (page, text, name, shown) =>
  expect(async () => {
    await send(page, text);
    await expect(channel(page, name)).toContainText(shown, { timeout: 1000 });
  }).toPass({ timeout: 15_000 });

test.beforeEach(async ({ app, page }) => {
  await page.addInitScript(standIn);
  await app.open("live");
});

test("CSV lines are read with the port's settings, and again after it is unplugged", async ({ app, page }) => {
  await page.getByLabel("Baud rate").selectOption("19200");
  await page.getByLabel("Parity").selectOption("even");
  await app.click("Choose a port");
  await expectLink(page, "up");
  expect(await page.evaluate(() => globalThis.device.options)).toMatchObject({ baudRate: 19200, parity: "even", dataBits: 8 });
  await expectShown(page, "p_in (kPa),T_in (°C)\r\n98.21,24.5\r\n", "T_in", "24.5°C");
  await page.evaluate(() => globalThis.device.unplug());
  await expectLink(page, "down");
  await expect(channel(page, "p_in")).toContainText("stale");
  await page.evaluate(() => (globalThis.device.isPlugged = true));
  await expectLink(page, "up");
  await expectShown(page, "97.5,24.6\r\n", "p_in", "97.5kPa");
  await app.click("Disconnect");
  await page.waitForFunction(() => !globalThis.device.isOpen);
});

test("bad JSON lines are counted and skipped, and a channel's name stays text", async ({ app, page }) => {
  const name = "<img src=x>";
  await app.click("Choose a port");
  await expectLink(page, "up");
  await send(page, `${JSON.stringify({ type: "hello", protocol: 1, channels: [{ name, unit: "µmol/mol" }] })}\n{"type":\n{}\n`);
  await expectShown(page, `${JSON.stringify({ type: "sample", t: 1, values: { [name]: 41.5 } })}\n`, name, `${name}41.5`);
  await expect(page.locator("[data-link]")).toContainText("Bad messages skipped: 2");
  await expect(page.locator("main img")).toHaveCount(0);
});

test("an AK analyzer is polled, and a doubtful value is not shown as a reading", async ({ app, page }) => {
  await page.getByLabel("The instrument").selectOption("ak");
  await page.getByLabel("Fields of its reply").fill("CO2 (%); NOx (ppm)");
  await replyWith(page, "\x02 AKON 0 7.25\r\n#410\x03");
  await app.click("Choose a port");
  await expect(channel(page, "CO2")).toContainText("7.25%");
  await expect(channel(page, "NOx")).toContainText("no reading");
  const written = await page.evaluate(() => globalThis.device.written);
  expect(new Set(written.split("\x03"))).toEqual(new Set(["\x02 AKON K0", ""]));
});

test("a hygrometer is asked by its preset, and a changed unit gives no reading", async ({ app, page }) => {
  await page.getByLabel("The instrument").selectOption("query");
  await page.getByLabel("Preset", { exact: true }).selectOption("vaisala");
  await page.getByLabel("Fields of its reply").fill("RH (%); T (°C)");
  await replyWith(page, "SEND\r\nRH= 38.3 %RH T= 21.5 'C\r\n>");
  await app.click("Choose a port");
  await expect(channel(page, "T")).toContainText("21.5°C");
  await replyWith(page, "RH= 38.3 %RH T= 70.7 'F\r\n>");
  await expect(channel(page, "T")).toContainText("no reading");
  expect(await page.evaluate(() => globalThis.device.written)).toMatch(/^(SEND\r)+$/);
});

test("another adapter of the same make never takes the chosen one's place", async ({ app, page }) => {
  await page.evaluate(() => (globalThis.device.hasTwin = true));
  await app.click("Choose a port");
  await expectLink(page, "up");
  await page.evaluate(() => globalThis.device.unplug());
  await expect(page.locator("[data-link]")).toContainText("Failed to open serial port. Choose it again");
  expect(await page.evaluate(() => globalThis.device.isTwinOpen)).toBeUndefined();
});
