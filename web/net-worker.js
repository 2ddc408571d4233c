// The worker that runs `sunset-blocks-net`. Its first message is the plan, then come commands, and `null` stops it.

import load, { Driver } from "./driver.js";

async function start(plan) {
  const response = await fetch(new URL("driver.bin", import.meta.url));
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const module = await new Response(response.body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  await load({ module_or_path: module });
  return new Driver(plan, (event) => (event ? postMessage(event, [event.buffer]) : close()));
}

let started;

onmessage = async ({ data }) => {
  try {
    if (!started) return await (started = start(data));
    const driver = await started;
    if (data) driver.send(data);
    else driver.free();
  } catch (error) {
    postMessage(error.message);
    close();
  }
};
