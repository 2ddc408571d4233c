// Runs the connections to other players in a worker, so that they stay alive through a long frame. The worker and its
// module are fetched only when the player invites or joins.

const drivers = new Map();
let lastNumber = 0;

export function startDriver(plan) {
  const worker = new Worker(new URL("net-worker.js", import.meta.url), { type: "module" });
  const driver = { worker, events: [] };
  worker.onmessage = ({ data }) => (typeof data === "string" ? (driver.fault = data) : driver.events.push(data));
  worker.onerror = (event) => (driver.fault = event.message ?? "its part of the game could not be fetched");
  drivers.set(++lastNumber, driver);
  sendCommand(lastNumber, plan);
  return lastNumber;
}

export function sendCommand(number, bytes) {
  drivers.get(number).worker.postMessage(bytes, [bytes.buffer]);
}

export const takeEvent = (number) => drivers.get(number).events.shift();

export function takeFault(number) {
  const driver = drivers.get(number);
  const { fault } = driver;
  driver.fault = undefined;
  return fault;
}

// The worker closes itself once it has said farewell.
export function stopDriver(number) {
  drivers.get(number).worker.postMessage(null);
  drivers.delete(number);
}
