// Builds the package when it is packed, or installed from a git URL, for which npm runs no script but `prepare`.
// npm also runs that after every install in a checkout, where a build is slow and unwanted. Like install.mjs, this
// uses only Node.
import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { resolve } from "node:path";

const root = realpathSync(resolve(import.meta.dirname, ".."));
const { npm_command: command, npm_config_local_prefix: project = root, npm_config_global: isGlobal } = process.env;
const isPackaging = ["pack", "publish", "link"].includes(command) || isGlobal === "true";
// For a git URL, npm first installs the clone's own packages, marked by this variable, and then packs it.
const isCloneInstall = "_PACOTE_NO_PREPARE_" in process.env;

if (!isCloneInstall && (isPackaging || realpathSync(project) !== root)) {
  // The outer npm's settings must not make the install below global or a dry run.
  const env = { ...process.env, npm_config_global: "false", npm_config_dry_run: "false" };
  for (const script of ["install.mjs", "build.mjs"]) {
    // Standard output is left to npm, whose callers read the tarball's name from it.
    const { status } = spawnSync(process.execPath, [resolve(root, "scripts", script)], { env, stdio: [0, 2, 2] });
    if (status !== 0) process.exit(status ?? 1);
  }
}
