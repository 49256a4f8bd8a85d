// Serves the built add-in over https and opens it in desktop Excel, with Microsoft's tooling.
// This is the only script that touches the development certificate, which changes the machine's trust store.
import { once } from "node:events";
import { resolve } from "node:path";
import { serve } from "../lib/serve.js";
import { DEVELOPMENT_URL } from "./manifest.mjs";
import { officeTool } from "./office-tool.mjs";

const root = resolve(import.meta.dirname, "..");

async function sideload() {
  if (process.platform !== "win32" && process.platform !== "darwin") {
    throw new Error("Desktop Excel runs on Windows and macOS only. For Excel on the web, see docs/manual/excel.md.");
  }
  const { getHttpsServerOptions } = await import("office-addin-dev-certs");
  const tls = await getHttpsServerOptions();
  const server = await serve({ root: resolve(root, "dist"), port: Number(new URL(DEVELOPMENT_URL).port), tls });
  try {
    await officeTool("start", "dist/manifest.xml desktop --app excel --no-debug --no-live-reload");
    console.log(`\nServing the add-in at ${DEVELOPMENT_URL}\nPress Ctrl+C to stop and remove it from Excel.`);
    await once(process, "SIGINT");
    await officeTool("stop", "dist/manifest.xml");
  } finally {
    await server.close();
  }
}

try {
  await sideload();
} catch (failure) {
  console.error(failure.message);
  process.exitCode = 1;
}
