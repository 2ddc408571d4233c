// Gives the game's long jobs their turns. Each turn is a task of its own, so frames and input come in between.

const canSuspend = "Suspending" in WebAssembly;
if (!canSuspend) {
  // Without promise integration these stand-ins let the game load, and a job then never pauses.
  WebAssembly.Suspending = function (call) {
    return call;
  };
  WebAssembly.promising = (call) => async (...values) => call(...values);
}

// A message is used, since a timer would add 4 ms to each turn and is held back in a hidden tab.
const { port1, port2 } = new MessageChannel();
const turns = [];
port1.onmessage = () => turns.shift()();

function takeTurn(turn) {
  turns.push(turn);
  port2.postMessage(null);
}

let runNextJob;

export function runJobsWith(run) {
  runNextJob = run;
}

export function queueJob() {
  takeTurn(runNextJob);
}

export function nextTurn() {
  return canSuspend ? new Promise(takeTurn) : undefined;
}
