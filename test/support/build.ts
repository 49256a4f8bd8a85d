import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Brings built files up to date. webpack's cache makes that quick when little has changed. */
export function build(...targets: string[]) {
  const script = fileURLToPath(new URL("../../scripts/build.mjs", import.meta.url));
  execFileSync(process.execPath, [script, ...targets], { stdio: "inherit" });
}
