// Serves the built workbench. node scripts/start.mjs [--port N]
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { serve } from "../lib/serve.js";

const USUAL_PORT = 8080;
const root = resolve(import.meta.dirname, "../dist");

function serveOnUsualOrFreePort() {
  return serve({ root, port: USUAL_PORT }).catch((failure) => {
    if (failure.cause?.code !== "EADDRINUSE") throw failure;
    return serve({ root });
  });
}

try {
  const { port = process.env.PORT } = parseArgs({ options: { port: { type: "string" } } }).values;
  const { url } = await (port ? serve({ root, port: Number(port) }) : serveOnUsualOrFreePort());
  console.log(`\nThe workbench is at ${url}\nPress Ctrl+C to stop.`);
} catch (failure) {
  console.error(failure.message);
  process.exitCode = 1;
}
