// What the page has to tell the game, which collects it in each frame. `PageEvent` in Rust lists the events.

const waiting = [];
let files = [];

// `contents` has the bytes of each file that the event names.
export function tell(event, contents = []) {
  waiting.push({ event, contents });
}

export function nextEvent() {
  const next = waiting.shift();
  files = next?.contents ?? [];
  return next && JSON.stringify(next.event);
}

export function nextFile() {
  return files.shift();
}
