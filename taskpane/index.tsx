// The pane's entry. The same script runs in Excel and in the workbench.
import { render } from "preact";
import { messageOf } from "../src/workers/errors.js";
import { openExcelWorkbook } from "./excel-workbook.js";
import { followVisibility, officeTheme } from "./office-host.js";
import { Pane } from "./pane.js";
import type { Workbook } from "./workbook.js";

const container = document.getElementById("pane")!;

function showFailure(failure: unknown): void {
  render(
    <p class="pane-failure" role="alert">
      The pane could not start: {messageOf(failure)}
    </p>,
    container,
  );
}

/** The page also runs hidden, for the functions. The pane is built when it is first opened. */
async function startInExcel(): Promise<void> {
  if (typeof Office === "undefined") throw new Error("office.js did not load. Check the network connection.");
  let opening: Promise<Workbook> | undefined;
  let isVisible = false;
  await followVisibility((visible) => {
    isVisible = visible;
    if (visible) opening ??= openExcelWorkbook();
    opening?.then(
      (workbook) => render(<Pane workbook={workbook} theme={officeTheme()} isOpen={isVisible} />, container),
      showFailure,
    );
  });
}

(window.sgpricerWorkbook?.then((workbook) => render(<Pane workbook={workbook} />, container)) ?? startInExcel()).catch(
  showFailure,
);
