import { findBrowser } from "../../scripts/browser.mjs";
import { build } from "./build.js";

export async function setup() {
  build("addin", "workbench");
  // Unpacks or installs the browser once, before test files race to do it.
  await findBrowser();
}
