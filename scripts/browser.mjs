// The browser that tests and benchmarks drive: the one you name, else one that is installed, else one of our own.
import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import which from "which";

const packageFile = (name) => createRequire(import.meta.url).resolve(name);

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];
const MAC_APPS = ["Google Chrome", "Microsoft Edge", "Chromium"];
const WINDOWS_APPS = ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"];

function named() {
  const executablePath = process.env.SGPRICER_BROWSER;
  if (executablePath && !existsSync(executablePath)) {
    throw new Error(
      `SGPRICER_BROWSER: must be the path of Chrome, Edge or Chromium, but "${executablePath}" is missing.`,
    );
  }
  return executablePath ? { executablePath } : undefined;
}

/** Ubuntu ships a `chromium-browser` that only tells you to install a snap. */
function runs(path) {
  try {
    execFileSync(path, ["--version"], { stdio: "ignore" });
    return true;
  } catch {
    return false;
  }
}

function installed() {
  const programFolders = ["PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"].flatMap((key) => process.env[key] ?? []);
  const executablePath =
    [
      ...MAC_APPS.map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`),
      ...programFolders.flatMap((folder) => WINDOWS_APPS.map((app) => join(folder, app))),
      chromium.executablePath(),
    ].find(existsSync) ?? COMMANDS.flatMap((command) => which.sync(command, { nothrow: true }) ?? []).find(runs);
  return executablePath && { executablePath };
}

/** The Chromium inside @sparticuz/chromium, with the libraries and fonts that a bare Linux lacks. */
async function packaged() {
  if (process.platform !== "linux" || process.arch !== "x64") return undefined;
  const { default: bundle } = await import("@sparticuz/chromium");
  const executablePath = await bundle.executablePath();
  // The package unpacks its libraries by itself only on AWS Lambda, and does not export the means.
  const build = pathToFileURL(packageFile("@sparticuz/chromium"));
  const { inflate } = await import(new URL("../esm/lambdafs.js", build).href);
  const libraries = await inflate(fileURLToPath(new URL("../../bin/al2023.tar.br", build)));
  const LD_LIBRARY_PATH = [join(libraries, "lib"), process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter);
  // Its own font settings look in /tmp only, wherever it has put the fonts.
  const fonts = join(tmpdir(), "fonts");
  const FONTCONFIG_FILE = join(fonts, "sgpricer.conf");
  if (!existsSync(FONTCONFIG_FILE)) {
    writeFileSync(
      FONTCONFIG_FILE,
      `<fontconfig><include>${fonts}/fonts.conf</include><dir>${fonts}</dir></fontconfig>`,
    );
  }
  return { executablePath, env: { ...process.env, LD_LIBRARY_PATH, FONTCONFIG_FILE } };
}

function downloaded() {
  const playwright = join(dirname(packageFile("playwright-core/package.json")), "cli.js");
  execFileSync(process.execPath, [playwright, "install", "--no-shell", "chromium"], { stdio: "inherit" });
  return { executablePath: chromium.executablePath() };
}

/** Playwright's launch options for a browser that is ready to run. */
export async function findBrowser() {
  return named() ?? installed() ?? (await packaged()) ?? downloaded();
}

export async function launchBrowser() {
  return chromium.launch({ ...(await findBrowser()), args: ["--disable-gpu", "--disable-quic"] });
}
