// What the game asks of the page: its address, the adapter, the pointer, the screen, and a last save.

import { liftCover, showFailure } from "./cover.js";
import { tell } from "./events.js";
import { askToPersist, canStore } from "./storage.js";

export { showFailure };

// The browser keeps these for itself: reloading, its own full screen, and its developer tools.
const BROWSER_KEYS = ["F5", "F11", "F12"];
// With Ctrl, it also keeps its address bar, tabs and zoom, unless the pointer is captured.
const BROWSER_CHORDS = /^([l0-9+=-]|tab)$/;
// Some browsers also deliver the Esc that has freed the pointer, which would resume the game.
const SAME_ESCAPE_MS = 250;

const canvas = document.getElementById("game");
let adapter;
let lastSave = () => true;
let wantsPointer = false;
let freedAt = -Infinity;

export async function findAdapter() {
  const found = await navigator.gpu?.requestAdapter({ powerPreference: "high-performance" }).catch(() => null);
  adapter = found?.info;
  return adapter;
}

export const drawsInSoftware = () => Boolean(adapter.isFallbackAdapter) || adapter.architecture === "swiftshader";
export const adapterName = () => adapter.description || `${adapter.vendor} ${adapter.architecture}`.trim();
export const isHandheld = () => matchMedia("(pointer: coarse) and (not (any-pointer: fine))").matches;
export const openedAddress = () => location.href;
export const ownAddress = () => location.origin + location.pathname;

// The game has its copy of a linked build by now. With the link left in the address, a reload would make another.
function forgetLink() {
  if (canStore()) history.replaceState(null, "", ownAddress());
}

export function showGame() {
  forgetLink();
  liftCover();
  canvas.focus();
}

export function setLastSave(save) {
  lastSave = save;
}

export function capturePointer(isWanted) {
  wantsPointer = isWanted;
  if (!isWanted) return document.exitPointerLock?.();
  if (!canvas.requestPointerLock) return tell("pointerRefused");
  // A refusal also fires `pointerlockerror`, in browsers that return no promise too.
  if (document.pointerLockElement !== canvas) canvas.requestPointerLock()?.catch(() => {});
}

export function fillScreen(isWanted) {
  if (!isWanted) return document.fullscreenElement && document.exitFullscreen();
  const request = document.documentElement.requestFullscreen?.() ?? Promise.reject();
  request.catch(() => tell("fullScreenLeft"));
}

export function copyText(text) {
  const copying = navigator.clipboard?.writeText(text) ?? Promise.reject();
  copying.catch(() => prompt("Copy this link", text));
}

function watchPointer() {
  document.addEventListener("pointerlockerror", () => tell("pointerRefused"));
  document.addEventListener("pointerlockchange", () => {
    const isLocked = document.pointerLockElement === canvas;
    if (isLocked && !wantsPointer) document.exitPointerLock();
    if (!isLocked && wantsPointer) {
      freedAt = performance.now();
      tell("pointerFreed");
    }
  });
  addEventListener("contextmenu", (event) => canvas === event.target && event.preventDefault());
}

// The game's window cancels what every key would do in the browser, so the exceptions are made before it sees them.
function shareKey(event) {
  const isSameEscape = event.code === "Escape" && performance.now() - freedAt < SAME_ESCAPE_MS;
  if (isSameEscape || BROWSER_KEYS.includes(event.code)) event.stopPropagation();
  const chord = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
  if (BROWSER_CHORDS.test(chord) && !document.pointerLockElement) event.stopPropagation();
  // Only the browser's own paste can bring text from the clipboard.
  if (chord === "v") event.preventDefault = () => {};
  if (chord === "s") askToPersist();
}

// The game cannot save while an earlier save is still being written, so it is asked until it has.
function saveIfHidden() {
  if (document.hidden && !lastSave()) setTimeout(saveIfHidden, 100);
}

function stopOnFault() {
  let isSaved = false;
  try {
    isSaved = lastSave() && canStore();
  } finally {
    showFailure(`The game stopped on a fault of its own. ${isSaved ? "Your build is saved." : ""}`);
  }
}

export function watchPage() {
  watchPointer();
  addEventListener("keydown", shareKey, true);
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || tell("fullScreenLeft"));
  addEventListener("hashchange", () => {
    if (location.hash.length < 2) return;
    tell({ link: location.href });
    forgetLink();
  });
  // A hidden tab gets no more frames, and may be closed without warning.
  document.addEventListener("visibilitychange", saveIfHidden);
  addEventListener("beforeunload", (event) => (lastSave() && canStore()) || event.preventDefault());
  // A panic in the game arrives as a trap, from a frame or from a job.
  for (const type of ["error", "unhandledrejection"]) {
    addEventListener(type, (event) => (event.error ?? event.reason) instanceof WebAssembly.RuntimeError && stopOnFault());
  }
}
