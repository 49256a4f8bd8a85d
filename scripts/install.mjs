// Installs the locked packages if any is missing or at another version, so that every npm script works on a fresh
// clone. It runs before anything is installed, and so uses only Node.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

const root = resolve(import.meta.dirname, "..");

function read(file) {
  const path = resolve(root, file);
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

// npm writes its record of node_modules last, so an install that was interrupted counts as missing.
const installed = read("node_modules/.package-lock.json")?.packages ?? {};
const complete = Object.entries(read("package-lock.json").packages).every(
  ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
);

if (!complete) {
  console.log("Installing packages…");
  // Through a shell, because npm is a batch file on Windows.
  const npm = spawnSync("npm install --include=dev --no-audit --no-fund", { cwd: root, shell: true, stdio: "inherit" });
  process.exitCode = npm.status ?? 1;
}
