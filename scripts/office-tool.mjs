// Runs Microsoft's office-addin-debugging. It catches its own errors, prints them and exits with 0, so only its words
// tell whether it worked. They are those of lib/start.js, lib/stop.js and lib/commands.js in version 6.1.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";

/** Fetched on first use: it needs a native module that would break `npm install` on a bare Linux machine. */
const TOOL = "npx --yes office-addin-debugging@6.1";
const DONE = { start: /^(Debugging started|Started)\.\r?$/m, stop: /^Debugging has been stopped\.\r?$/m };
/** `stop` says this of an add-in that it could not remove, and then that it has stopped. */
const FAILED = /Unable to (start debugging|stop debugging|unregister)/;

/** @param {"start" | "stop"} command */
export async function officeTool(command, args, tool = TOOL) {
  const options = { cwd: resolve(import.meta.dirname, ".."), shell: true, stdio: ["inherit", "pipe", "pipe"] };
  const child = spawn(`${tool} ${command} ${args}`, options);
  const chunks = { stdout: [], stderr: [] };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].on("data", (chunk) => chunks[stream].push(chunk)).pipe(process[stream], { end: false });
  }
  // A program that the tool starts may hold its output open for good.
  const [status] = await Promise.race([once(child, "close"), once(child, "exit").then((end) => delay(2000, end))]);
  const output = stripVTControlCharacters(
    Object.values(chunks)
      .map((each) => Buffer.concat(each))
      .join("\n"),
  );
  if (status !== 0 || FAILED.test(output) || !DONE[command].test(output)) {
    const outcome = command === "start" ? "The add-in was not loaded in Excel" : "The add-in may still be in Excel";
    throw new Error(`${outcome}: office-addin-debugging ${command} failed. Its own message is above.`);
  }
}
