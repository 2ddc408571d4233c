// Files come in by the picker or by a drop, and go out as downloads.

import { tell } from "./events.js";

// The files are held in the game's memory, which is 4 GB at most.
const MOST_BYTES = 512 << 20;

async function bringIn(kind, list) {
  const files = [...list];
  if (files.length === 0) return;
  if (files.reduce((sum, file) => sum + file.size, 0) > MOST_BYTES) {
    return tell({ problem: `In a browser, the game reads at most ${MOST_BYTES >> 20} MB at once` });
  }
  try {
    const contents = await Promise.all(files.map(async (file) => new Uint8Array(await file.arrayBuffer())));
    tell({ [kind]: files.map((file) => file.name) }, contents);
  } catch {
    tell({ problem: "That could not be read. If it is a folder, bring the files in it, or a zip of it" });
  }
}

export function pickFiles() {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  input.onchange = () => bringIn("picked", input.files);
  input.click();
}

export function acceptDrops() {
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    bringIn("dropped", event.dataTransfer.files);
  });
}

export function download(name, bytes) {
  const href = URL.createObjectURL(new Blob([bytes]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
