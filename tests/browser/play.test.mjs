// Plays the built page in Chromium. Any error in the console fails a test.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after, test } from "node:test";
import { inflateSync } from "node:zlib";

import { serve } from "../../web/serve.mjs";
import { Browser, desktop, newFolder } from "./visitor.mjs";

const { server, address } = await serve("dist/web", 0);
after(() => server.close());

async function visit(options, play) {
  const browser = await Browser.start(options);
  try {
    return await play(browser);
  } finally {
    await browser.context.close();
    assert.deepEqual(browser.errors, []);
  }
}

const levelIn = (link) => JSON.parse(inflateSync(Buffer.from(link.split("#build=")[1], "base64url")));
const things = ({ blocks, structures = [] }) => ({ blocks, structures });
const houses = (level) => things(level).structures.filter(({ kind }) => kind === "house").length;

// The studio draws much faster than the island, so the tests that need no island use it.
function studio(name, blocks = []) {
  const path = join(newFolder(), "studio.json");
  const camera = { eye: [0.5, 4, 8], target: [0.5, 0, 0.5] };
  writeFileSync(path, JSON.stringify({ version: 3, name, scenery: "studio", camera, blocks }));
  return { path, link: desktop("link", path, "--page", address) };
}

test("a new player builds, takes a photo, finds it all after a reload, and shares it", async () => {
  const link = await visit({}, async (browser) => {
    const tab = await browser.open(address);
    await tab.capturePointer();
    const welcome = levelIn(await tab.copyLink());
    await tab.use();
    await tab.turn(-120, 40);
    await tab.press("Tab");
    await tab.use(() => tab.turn(110, 50));
    const built = levelIn(await tab.copyLink());
    assert.equal(built.blocks.length, welcome.blocks.length + 1);
    assert.equal(houses(built), houses(welcome) + 1);

    const [photo, carried] = [await tab.download(() => tab.press("i")), join(newFolder(), "carried.json")];
    desktop("convert", photo, carried);
    assert.deepEqual(things(JSON.parse(readFileSync(carried))), things(built));
    assert.ok(readFileSync(photo).length > 100_000, "the photo has a picture in it");

    await tab.press("Control+s");
    await tab.until("a version is kept", async () => (await tab.stored("versions")).length > 0);
    await tab.press("Escape");
    await tab.until("the pointer is free", async () => !(await tab.hasPointer()));
    await tab.page.reload();
    await tab.showsWorld();
    const link = await tab.copyLink();
    assert.deepEqual(things(levelIn(link)), things(built));
    assert.equal((await tab.stored("builds")).length, 1);
    assert.ok((await tab.stored("settings"))[0].hints_done.includes("draw"));
    return link;
  });

  await visit({}, async (browser) => {
    const tab = await browser.open(link);
    const copy = await tab.until("the copy is kept", async () => (await tab.stored("builds"))[0]);
    assert.deepEqual(things(copy), things(levelIn(link)));
    assert.deepEqual(levelIn(await tab.copyLink()).camera, levelIn(link).camera);
    assert.equal(tab.page.url(), address);
  });
});

test("a block placed just before the tab closes is kept, and a name stays text", async () => {
  const name = "<img src=x onerror=console.error(1)>";
  await visit({}, async (browser) => {
    const tab = await browser.open(studio(name).link);
    await tab.capturePointer();
    await tab.use();
    await Promise.all([tab.page.waitForEvent("close"), tab.page.close({ runBeforeUnload: true })]);
    const level = levelIn(await (await browser.open(address)).copyLink());
    assert.deepEqual([level.name, level.blocks.length], [name, 1]);
  });
});

test("a paused game rests, and a click wakes it", async () => {
  await visit({}, async (browser) => {
    const tab = await browser.open(studio("Still").link);
    await tab.press("Escape");
    // Awake, the game draws in every frame that the browser offers.
    const drawsInTenFrames = () =>
      tab.page.evaluate(async () => {
        const { getCurrentTexture } = GPUCanvasContext.prototype;
        let draws = 0;
        GPUCanvasContext.prototype.getCurrentTexture = function () {
          draws++;
          return getCurrentTexture.call(this);
        };
        for (let frame = 0; frame < 10; frame++) await new Promise(requestAnimationFrame);
        GPUCanvasContext.prototype.getCurrentTexture = getCurrentTexture;
        return draws;
      });
    await tab.until("it rests", async () => (await drawsInTenFrames()) < 3);
    await tab.capturePointer();
    await tab.until("it is awake", async () => (await drawsInTenFrames()) > 7);
  });
});

test("two tabs that change one build keep both changes", async () => {
  await visit({}, async (browser) => {
    const first = await browser.open(studio("Shared").link);
    await first.until("it is kept", async () => (await first.stored("settings"))[0]?.last_build?.file);
    const second = await browser.open(address);
    for (const [tab, keys] of [[first, []], [second, ["e"]]]) {
      await tab.page.bringToFront();
      await tab.capturePointer();
      for (const key of keys) await tab.press(key);
      await tab.use();
      await tab.press("Control+s");
      await tab.press("Escape");
    }
    const materials = async () => new Set((await first.stored("builds")).map(({ blocks }) => blocks[0]?.material));
    await first.until("both are kept", async () => (await materials()).size === 2 && !(await materials()).has(undefined));
  });
});

test("a dropped model is placed, and the desktop opens what is downloaded when storage is forbidden", async () => {
  await visit({}, async (browser) => {
    await browser.context.addInitScript(() => {
      IDBFactory.prototype.open = () => {
        throw new DOMException("forbidden", "SecurityError");
      };
    });
    const tab = await browser.open(studio("Unkept").link);
    await tab.capturePointer();
    await tab.page.evaluate((bytes) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], "model.glb"));
      dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }, [...readFileSync("tests/models/draco.glb")]);
    await tab.frames(10);
    await tab.use();
    const file = await tab.download(() => tab.press("Control+s"));
    const { name, models } = JSON.parse(desktop("info", file, "--json"));
    assert.deepEqual([name, models], ["Unkept", 1]);
  });
});

test("a build that does not fit in storage is offered as a download, and is kept once there is room", async () => {
  await visit({}, async (browser) => {
    const tab = await browser.open(studio("Crowded").link);
    await tab.until("it is kept", async () => (await tab.stored("builds")).length > 0);
    await tab.page.evaluate(() => {
      const { put } = IDBObjectStore.prototype;
      window.makeRoom = () => (IDBObjectStore.prototype.put = put);
      IDBObjectStore.prototype.put = function () {
        this.transaction.abort();
        throw new DOMException("full", "QuotaExceededError");
      };
    });
    await tab.capturePointer();
    await tab.use();
    await tab.press("Control+s");
    const file = await tab.download(() => tab.press("Control+s"));
    assert.equal(JSON.parse(readFileSync(file)).blocks.length, 1);
    assert.deepEqual((await tab.stored("builds")).map(({ blocks }) => blocks.length), [0]);
    await tab.page.evaluate(() => makeRoom());
    await tab.until("the block is kept", async () => (await tab.stored("builds"))[0].blocks.length === 1);
    assert.equal((await tab.stored("builds")).length, 1);
  });
});

test("on a GPU, each look and filter gives a picture of its own", async () => {
  await visit({ viewport: { width: 240, height: 160 } }, async (browser) => {
    await browser.poseAsGpu();
    await browser.remember(address, { photos_carry_build: false, graphics: { quality: "high", msaa: 4, render_scale: 1 } });
    const tab = await browser.open(studio("Ball", [{ shape: "sphere", material: "gold", position: [0.5, 1, 0.5], scale: [4, 4, 4] }]).link);
    const keys = [..."llllllll42q"];
    const photos = new Set();
    for (const key of keys) {
      await tab.page.keyboard.press(key);
      photos.add(readFileSync(await tab.download(() => tab.page.keyboard.press("i")), "base64"));
    }
    assert.equal(photos.size, keys.length);
  });
});

test("a phone shows a built-in level at its own pixel ratio, and a finger turns the view", async () => {
  await visit({ viewport: { width: 240, height: 400 }, deviceScaleFactor: 1.5, hasTouch: true }, async (browser) => {
    const tab = await browser.open(`${address}?level=arch`);
    const before = levelIn(await tab.copyLink());
    assert.equal(before.name, JSON.parse(desktop("info", "arch", "--json")).name);
    assert.deepEqual(await tab.page.evaluate(() => [game.width, game.height]), [360, 600]);
    const screen = await browser.context.newCDPSession(tab.page);
    for (const [type, touchPoints] of [["touchStart", [{ x: 60, y: 150 }]], ["touchMove", [{ x: 180, y: 150 }]], ["touchEnd", []]]) {
      await screen.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
    await tab.frames();
    const { camera } = levelIn(await tab.copyLink());
    assert.deepEqual(camera.eye, before.camera.eye);
    assert.notDeepEqual(camera.target, before.camera.target);
  });
});

test("a browser that cannot suspend WebAssembly still plays and saves", async () => {
  await visit({}, async (browser) => {
    await browser.context.addInitScript(() => delete WebAssembly.Suspending && delete WebAssembly.promising);
    const tab = await browser.open(studio("Older").link);
    await tab.capturePointer();
    await tab.use();
    await tab.until("the block is kept", async () => (await tab.stored("builds"))[0]?.blocks.length === 1);
  });
});

test("without WebGPU the page shows pictures and names browsers", async () => {
  await visit({}, async (browser) => {
    await browser.context.addInitScript(() => delete Navigator.prototype.gpu);
    const page = await browser.context.newPage();
    await page.goto(address);
    await page.getByText("Try a recent Chrome").waitFor();
    await page.waitForFunction(() => document.images[0].naturalWidth > 0);
  });
});

// Starts a command of the desktop's program that keeps running, and returns the first line that it prints.
async function keepRunning(context, ...values) {
  const env = { ...process.env, SUNSET_BLOCKS_HOME: newFolder() };
  const child = spawn(process.env.SUNSET_BLOCKS, values, { env, stdio: ["ignore", "pipe", "ignore"] });
  context.after(() => child.kill());
  const [line] = await once(createInterface(child.stdout), "line");
  return { child, line };
}

test("an invite link joins a host through a relay, and leaves a copy when the host stops", async (context) => {
  const relay = await keepRunning(context, "relay", "--listen", "127.0.0.1:0");
  const { path } = studio("Shared", [{ shape: "cone", material: "gold", position: [3.5, 0.5, 0.5] }]);
  const host = await keepRunning(context, "host", path, "--listen", "127.0.0.1:0", "--relay", relay.line);
  const hosted = () => JSON.parse(desktop("info", host.line, "--json")).blocks;
  await visit({}, async (browser) => {
    const tab = await browser.open(`${address}#${host.line}`);
    await tab.until("the host's build is open", async () => levelIn(await tab.copyLink()).name === "Shared");
    assert.equal(tab.page.url(), address, "the secret has left the address bar");
    await tab.capturePointer();
    for (const [act, blocks] of [[() => tab.use(), 2], [() => tab.press("Control+z"), 1], [() => tab.use(), 2]]) {
      await act();
      await tab.until(`the host has ${blocks} blocks`, () => hosted() === blocks);
    }
    assert.deepEqual(await tab.stored("builds"), []);
    host.child.kill();
    await once(host.child, "exit");
    const copy = await tab.until("a copy is kept", async () => (await tab.stored("builds"))[0]);
    assert.deepEqual(things(copy), things(JSON.parse(readFileSync(path))));
  });
});
