// Starts the page: checks for WebGPU, fetches the game with a progress bar, and runs it.

import { showFailure, showProgress, showUnsupported } from "./cover.js";
import { acceptDrops } from "./files.js";
import { runJobsWith } from "./jobs.js";
import { findAdapter, watchPage } from "./page.js";
import { holdSoundUntilPlayed } from "./sound.js";
import { openStorage } from "./storage.js";

// Fetches the game. It is packed with gzip beforehand, so that its size does not depend on the host.
async function fetchGame() {
  const response = await fetch(new URL("game.bin", import.meta.url));
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const total = Number(document.querySelector("script[data-bytes]").dataset.bytes);
  let fetched = 0;
  const counter = new TransformStream({
    transform(chunk, out) {
      fetched += chunk.length;
      showProgress("Fetching the game…", (0.8 * fetched) / total);
      out.enqueue(chunk);
    },
  });
  const module = response.body.pipeThrough(counter).pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(new Response(module, { headers: { "Content-Type": "application/wasm" } }));
}

async function start() {
  if (!(await findAdapter())) return showUnsupported();
  holdSoundUntilPlayed();
  const [module, game] = await Promise.all([fetchGame(), import("./game.js"), openStorage()]);
  showProgress("Raising the island…", 0.9);
  watchPage();
  acceptDrops();
  runJobsWith(game.runNextJob);
  await game.default({ module_or_path: module });
}

start().catch((error) => {
  console.error(error);
  showFailure(`The game could not start: ${error.message}.`);
});
