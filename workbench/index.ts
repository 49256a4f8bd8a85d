// The workbench's entry: a spreadsheet that stands in for Excel. It runs before functions.js and taskpane.js, and
// leaves them what they would find in Excel, a `CustomFunctions` global and a workbook.
import { FormulaDataModel, UniverSheetsCorePreset } from "@univerjs/preset-sheets-core";
import enUS from "@univerjs/preset-sheets-core/locales/en-US";
import { createUniver, LocaleType, merge } from "@univerjs/presets";
import type { Workbook } from "../taskpane/workbook.js";
import { EXAMPLE_CURSOR, exampleWorkbook } from "./example.js";
import { hostFunctions } from "./function-host.js";
import { roundGeneralNumbers } from "./general-format.js";
import { loadMetadata } from "./metadata.js";
import { CustomFunctions } from "./runtime.js";
import { univerWorkbook } from "./univer-workbook.js";
import "@univerjs/preset-sheets-core/lib/index.css";
import "./workbench.css";

/** Univer's errors carry no message, so its tips point to where the message is. */
const SEE_PANE = "For an SG function, the pane says why.";
const ERROR_TIPS = {
  "sheets-formula-ui": { error: { value: `A value is wrong. ${SEE_PANE}`, na: `No value is available. ${SEE_PANE}` } },
};

async function open(): Promise<Workbook> {
  // The add-in's scripts have run, and so associated their functions, when the document is loaded.
  const scriptsRan = new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));
  const [metadata] = await Promise.all([loadMetadata(), scriptsRan]);

  const dark = matchMedia("(prefers-color-scheme: dark)");
  const { univer, univerAPI } = createUniver({
    locale: LocaleType.EN_US,
    locales: { [LocaleType.EN_US]: merge({}, enUS, ERROR_TIPS) },
    darkMode: dark.matches,
    presets: [UniverSheetsCorePreset({ container: "sheet", ribbonType: "simple" })],
  });
  dark.addEventListener("change", () => univerAPI.toggleDarkMode(dark.matches));

  const book = univerAPI.createWorkbook(exampleWorkbook());
  roundGeneralNumbers(univer);
  const host = hostFunctions(univer, univerAPI, metadata);
  book.getActiveSheet().getRange(EXAMPLE_CURSOR).activate();
  // The grid is a canvas, so tests, benchmarks and the browser's console reach it through this.
  Object.assign(window, { univerAPI });
  return univerWorkbook(book, host, univer.__getInjector().get(FormulaDataModel));
}

Object.assign(window, { CustomFunctions });
window.sgpricerWorkbook = open();
