// Runs a script of this folder. It needs Debian's quantlib-python, or another Python with QuantLib whose path is in PYTHON.
import { spawnSync } from "node:child_process";
import { join } from "node:path";

export function askQuantLib(script, request) {
  const python = process.env.PYTHON ?? "/usr/bin/python3";
  const options = { input: JSON.stringify(request), env: { ...process.env, OMP_NUM_THREADS: "1" } };
  const run = spawnSync(python, [join(import.meta.dirname, script)], options);
  if (run.status === 0) return JSON.parse(run.stdout);
  throw new Error(
    `${python} could not run QuantLib. Install quantlib-python, or set PYTHON.\n${run.error ?? run.stderr}`,
  );
}
