// Drives the page in Chromium, on 127.0.0.1 only. It sees what a player could: the screen, downloads and storage.

import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

const PATIENCE_MS = 240_000;
// With fewer of the first six, a machine with no GPU loses the device. The rest keep the browser off the network.
const FLAGS = `--enable-unsafe-webgpu --enable-features=Vulkan --use-vulkan=swiftshader --use-angle=swiftshader
  --use-webgpu-adapter=swiftshader --enable-unsafe-swiftshader
  --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync`.split(/\s+/);

const root = mkdtempSync(join(tmpdir(), "sunset-blocks-"));
process.on("exit", () => rmSync(root, { recursive: true, force: true }));

export const newFolder = () => mkdtempSync(join(root, "folder-"));

// Runs the desktop's program, and returns what it prints.
export function desktop(...values) {
  const env = { ...process.env, SUNSET_BLOCKS_HOME: newFolder() };
  return execFileSync(process.env.SUNSET_BLOCKS, values, { env, encoding: "utf8", stdio: "pipe" }).trim();
}

function findChromium() {
  const places = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const found = process.env.CHROMIUM ?? places.find(existsSync);
  if (!found) throw new Error("there is no `chromium` on the PATH; set CHROMIUM to the browser's program");
  return found;
}

// A browser with a profile of its own, which is empty unless `profile` is given.
export class Browser {
  errors = [];

  static async start({ profile = newFolder(), ...options } = {}) {
    const context = await chromium.launchPersistentContext(profile, {
      executablePath: findChromium(),
      // An emulated pixel ratio alone does not reach the size that a canvas is told it has.
      args: [...FLAGS, `--force-device-scale-factor=${options.deviceScaleFactor ?? 1}`],
      viewport: { width: 640, height: 400 },
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    context.setDefaultTimeout(PATIENCE_MS);
    const browser = Object.assign(new Browser(), { context, profile });
    context.on("console", (message) => message.type() === "error" && browser.errors.push(message.text()));
    context.on("weberror", (error) => browser.errors.push(error.error().stack));
    return browser;
  }

  // Makes the software adapter pass for a GPU, so that the game draws as it does for most players.
  poseAsGpu() {
    return this.context.addInitScript(() => {
      const claims = { isFallbackAdapter: { value: false }, architecture: { value: "posing" } };
      if (navigator.gpu) Object.defineProperties(GPUAdapterInfo.prototype, claims);
    });
  }

  // Stores settings for the page at `address`, as an earlier visit would have.
  async remember(address, settings) {
    const page = await this.context.newPage();
    await page.route(address, (route) => route.fulfill({ contentType: "text/html", body: "<link rel=icon href=data:,>" }));
    await page.goto(address);
    await page.evaluate(async (text) => {
      const opening = indexedDB.open("sunset-blocks", 1);
      opening.onupgradeneeded = () => opening.result.createObjectStore("records", { keyPath: "id" });
      await new Promise((resolve) => (opening.onsuccess = resolve));
      const transaction = opening.result.transaction("records", "readwrite");
      const bytes = new TextEncoder().encode(text);
      transaction.objectStore("records").put({ id: "1", path: "browser/settings.json", changed: 0, bytes });
      await new Promise((resolve) => (transaction.oncomplete = resolve));
    }, JSON.stringify(settings));
    await page.close();
  }

  async open(address) {
    const tab = new Tab(await this.context.newPage(), this.errors);
    await tab.page.goto(address);
    await tab.showsWorld();
    return tab;
  }
}

class Tab {
  constructor(page, errors) {
    Object.assign(this, { page, errors, pointer: [400, 120] });
  }

  // Returns the first result of `check` that is not false or missing. Any error in the console ends the wait.
  async until(what, check) {
    for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(200)) {
      if (this.errors.length > 0) throw new Error(`the console says: ${this.errors.join("\n")}`);
      const found = await check();
      if (found) return found;
    }
    throw new Error(`gave up waiting until ${what}`);
  }

  showsWorld() {
    return this.until("the world shows", () => this.page.locator("#cover.lifted").count());
  }

  async frames(count = 3) {
    for (let frame = 0; frame < count; frame++) await this.page.evaluate(() => new Promise(requestAnimationFrame));
  }

  hasPointer() {
    return this.page.evaluate(() => document.pointerLockElement !== null);
  }

  async capturePointer() {
    await this.page.mouse.click(...this.pointer);
    await this.until("the pointer is captured", () => this.hasPointer());
    await this.frames();
  }

  async turn(right, down) {
    this.pointer = [this.pointer[0] + right, this.pointer[1] + down];
    await this.page.mouse.move(...this.pointer, { steps: 4 });
    await this.frames();
  }

  async press(key) {
    await this.page.keyboard.press(key);
    await this.frames();
  }

  // Holds the right button during `move`.
  async use(move = () => {}) {
    await this.page.mouse.down({ button: "right" });
    await this.frames();
    await move();
    await this.page.mouse.up({ button: "right" });
    await this.frames();
  }

  // Returns the path of the file that `act` downloads.
  async download(act) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), act()]);
    const path = join(newFolder(), download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }

  async copyLink() {
    await this.page.evaluate(() => navigator.clipboard.writeText(""));
    await this.press("Control+k");
    return this.until("a link is copied", () => this.page.evaluate(() => navigator.clipboard.readText()));
  }

  // Returns the JSON files that the browser has stored, in a folder or with a name that starts with `prefix`.
  stored(prefix) {
    return this.page.evaluate(async (prefix) => {
      const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await result(indexedDB.open("sunset-blocks"));
      const records = await result(database.transaction("records").objectStore("records").getAll());
      database.close();
      return records
        .filter(({ path }) => path.startsWith(`browser/${prefix}`) && path.endsWith(".json"))
        .map(({ bytes }) => JSON.parse(new TextDecoder().decode(bytes)));
    }, prefix);
  }
}
