// Keeps the game's records in IndexedDB, and tells the other tabs of each change. `records.rs` explains the records.

import { tell } from "./events.js";

// Players' builds are stored under these names, so they must never change.
const DATABASE = "sunset-blocks";
const STORE = "records";
const RETRY_AFTER_MS = 10_000;

const otherTabs = new BroadcastChannel(DATABASE);
// The batches that are not yet stored. Each maps ids to changes, and a change with no record deletes one.
const unstored = new Set();
const failed = new Set();
let gathering;
let database;
let fault = null;

const finished = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

function announce({ id, record }) {
  if (!record) return tell({ recordDeleted: id });
  tell({ recordStored: { id, path: record.path, changed: record.changed } }, [record.bytes]);
}

function setFault(now) {
  if (now !== fault) tell({ storageFault: now });
  fault = now;
}

export async function openStorage() {
  try {
    const opening = indexedDB.open(DATABASE, 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { keyPath: "id" });
    database = await finished(opening);
    otherTabs.onmessage = ({ data }) => data.forEach(announce);
    const records = await finished(database.transaction(STORE).objectStore(STORE).getAll());
    records.forEach((record) => announce({ id: record.id, record }));
  } catch {
    setFault("forbidden");
  }
}

export const canStore = () => fault === null;

export function putRecord(id, path, changed, bytes) {
  // The bytes are a view of the game's memory, so they are copied.
  queue({ id, record: { id, path, changed, bytes: bytes.slice() } });
}

export function deleteRecord(id) {
  queue({ id });
}

// Changes that are made together are stored together, so a file is never deleted without its replacement.
function queue(change) {
  if (!gathering) queueMicrotask(flush);
  gathering ??= new Map();
  gathering.set(change.id, change);
}

// A batch that builds on an unstored one takes it over. Others stay apart, so one large file does not hold them up.
function flush() {
  let batch = gathering;
  gathering = undefined;
  for (const earlier of [...unstored].filter((earlier) => [...batch.keys()].some((id) => earlier.has(id)))) {
    batch = new Map([...earlier, ...batch]);
    unstored.delete(earlier);
    failed.delete(earlier);
  }
  unstored.add(batch);
  store(batch);
}

function store(batch) {
  if (!unstored.has(batch)) return;
  const changes = [...batch.values()].sort((a, b) => Boolean(a.record) - Boolean(b.record));
  const fail = (error) => {
    if (unstored.has(batch)) failed.add(batch);
    setFault(error?.name === "QuotaExceededError" ? "full" : "forbidden");
    setTimeout(store, RETRY_AFTER_MS, batch);
  };
  try {
    const transaction = database.transaction(STORE, "readwrite", { durability: "strict" });
    const records = transaction.objectStore(STORE);
    changes.forEach(({ id, record }) => (record ? records.put(record) : records.delete(id)));
    transaction.onabort = () => fail(transaction.error);
    transaction.oncomplete = () => {
      unstored.delete(batch);
      failed.delete(batch);
      otherTabs.postMessage(changes);
      if (failed.size === 0) setFault(null);
    };
    // Committing at once lets the browser finish the write even if the tab is closing.
    transaction.commit();
  } catch (error) {
    fail(error);
  }
}

// Asks the browser not to clear the builds when its disk runs low. It may refuse, or ask the player.
export function askToPersist() {
  navigator.storage?.persist?.().catch(() => {});
}
