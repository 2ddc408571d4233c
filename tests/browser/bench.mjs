// Measures the built page against the desktop's game, in one run, and prints the table of `docs/performance.md`.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { serve } from "../../web/serve.mjs";
import { Browser, desktop, newFolder } from "./visitor.mjs";

const viewport = { width: 1280, height: 720 };
const [SETTLING_FRAMES, FRAMES] = [30, 30];

const { server, address } = await serve("dist/web", 0);
const screen = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1400x900x24", "-nolisten", "tcp"]);
process.on("exit", () => screen.kill());
process.env.DISPLAY = `:${String(await once(screen.stdout, "data")).trim()}`;

// Runs one of the desktop benchmark's windows, and returns its numbers.
function trial(name, level, variables) {
  Object.assign(process.env, variables);
  const numbers = JSON.parse(desktop("trial", name, level));
  Object.keys(variables).forEach((variable) => delete process.env[variable]);
  return numbers;
}

function row(name, measured, unit, against, most) {
  const ratio = against && measured / against;
  const cells = against
    ? [`desktop: ${against.toPrecision(3)} ${unit}`, `${ratio.toFixed(2)}×`, `≤ ${most}×`]
    : ["", "", most ? `≤ ${most}` : ""];
  const result = most ? ((ratio || measured) <= most ? "met" : "MISSED") : "";
  console.log(`| ${[name, `${measured.toPrecision(3)} ${unit}`, ...cells, result].join(" | ")} |`);
}

async function firstVisit() {
  const began = Date.now() / 1000;
  const desktopSeconds = trial("start", "welcome", { MESA_SHADER_CACHE_DIR: newFolder() })[0] - began;
  const browser = await Browser.start({ viewport });
  const fetched = new Set();
  browser.context.on("request", (request) => fetched.add(request.url().replace(address, "") || "index.html"));
  const tab = await browser.open(address);
  await tab.frames(2);
  const seconds = await tab.page.evaluate(() => performance.now() / 1000);
  await browser.context.close();
  const sizes = [...fetched].map((file) => gzipSync(readFileSync(join("dist/web", file))).length);
  row("download at a first visit, with gzip", sizes.reduce((sum, size) => sum + size) / 1e6, "MB", null, 12);
  row("first start", seconds, "s", desktopSeconds, 3);
}

// Runs in the page. Returns how long the game takes over each of its next frames.
async function timeCallbacks(frames) {
  const [request, times] = [requestAnimationFrame, []];
  window.requestAnimationFrame = (callback) =>
    request((now) => {
      const began = performance.now();
      callback(now);
      times.push(performance.now() - began);
    });
  while (times.length < frames) await new Promise(request);
  return times;
}

async function frame(profile) {
  const desktopTime = trial("playing", "village", { SUNSET_BLOCKS_RENDERER: profile }).at(-1);
  const level = join(newFolder(), "street.json");
  const camera = { eye: [4, 1.7, 21], target: [2, 1.7, 8] };
  writeFileSync(level, JSON.stringify({ ...JSON.parse(readFileSync("levels/village.json")), camera }));

  const browser = await Browser.start({ viewport });
  if (profile === "gpu") await browser.poseAsGpu();
  await browser.remember(address, { flight_speed: 1, graphics: { quality: "low", msaa: 1, render_scale: 0.7 } });
  const tab = await browser.open(desktop("link", level, "--page", address));
  await tab.frames(SETTLING_FRAMES);
  const tools = await browser.context.newCDPSession(tab.page);
  await tools.send("Performance.enable", { timeDomain: "threadTicks" });
  await tab.page.keyboard.down("w");
  const callbacks = await tab.page.evaluate(timeCallbacks, FRAMES);
  const { metrics } = await tools.send("Performance.getMetrics");
  await browser.context.close();
  const time = (1000 * metrics.find(({ name }) => name === "TaskDuration").value) / FRAMES;
  row(`village, ${profile} profile, main thread in a frame`, time, "ms", desktopTime, 2);
  row(`village, ${profile} profile, the frame's own callback`, callbacks.sort((a, b) => a - b)[FRAMES / 2], "ms");
}

console.log("| Case | Measured | Against | Ratio | Target | Result |\n| --- | --- | --- | --- | --- | --- |");
await firstVisit();
await frame("gpu");
await frame("software");
server.close();
screen.kill();
