import { findBrowser } from "../../scripts/browser.mjs";
import { build } from "./build.js";

export async function setup() {
  // The package's test packs the library too.
  await Promise.all([build("addin").then(() => build("workbench")), build("library")]);
  // Unpacks or installs the browser once, before test files race to do it.
  await findBrowser();
}
