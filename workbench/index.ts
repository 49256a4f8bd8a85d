// The workbench's entry: a spreadsheet that stands in for Excel. It runs before functions.js and taskpane.js, and
// leaves them what they would find in Excel, a `CustomFunctions` global and a workbook.
import { FormulaDataModel, UniverSheetsCorePreset } from "@univerjs/preset-sheets-core";
import enUS from "@univerjs/preset-sheets-core/locales/en-US";
import { createUniver, LocaleType, merge } from "@univerjs/presets";
import { h, render } from "preact";
import type { Workbook } from "../taskpane/workbook.js";
import { conventionsOf } from "./entry/conventions.js";
import { readPastes } from "./entry/univer-paste.js";
import { followConventions } from "./entry/univer-typing.js";
import { FileBar } from "./file-bar.js";
import { hostFunctions } from "./function-host.js";
import { showGeneralNumbers } from "./general-format.js";
import { loadMetadata } from "./metadata.js";
import { CustomFunctions } from "./runtime.js";
import { Session } from "./session.js";
import { Spreadsheet } from "./spreadsheet.js";
import { copySpills } from "./univer-spills.js";
import { univerWorkbook } from "./univer-workbook.js";
import "@univerjs/preset-sheets-core/lib/index.css";
import "./workbench.css";
import "./file-bar.css";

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

  const conventions = conventionsOf(navigator.language);
  const spreadsheet = new Spreadsheet(univer, univerAPI);
  const session = new Session(spreadsheet, conventions);
  await session.start();
  const host = (spreadsheet.host = hostFunctions(univer, univerAPI, metadata));
  showGeneralNumbers(univer, conventions);
  followConventions(univer, conventions);
  readPastes(univer, univerAPI, conventions, (details) => session.tell({ title: "Pasted.", details }));
  copySpills(univer, univerAPI, conventions);
  render(h(FileBar, { session }), document.getElementById("files")!);
  // The grid is a canvas, so tests, benchmarks and the browser's console reach it through this.
  Object.assign(window, { univerAPI });
  return univerWorkbook(univerAPI, () => spreadsheet.book, host, univer.__getInjector().get(FormulaDataModel));
}

Object.assign(window, { CustomFunctions });
window.sgpricerWorkbook = open();
