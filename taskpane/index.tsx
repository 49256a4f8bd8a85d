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
    <div class="pane">
      <section>
        <p class="card problem message">The pane could not start: {messageOf(failure)}</p>
      </section>
    </div>,
    container,
  );
}

/** A closed pane is taken down, so that it neither reads nor recalculates cells. */
async function startInExcel(): Promise<void> {
  if (typeof Office === "undefined") throw new Error("office.js did not load. Check the network connection.");
  let opening: Promise<Workbook> | undefined;
  let isVisible = false;
  await followVisibility((visible) => {
    isVisible = visible;
    if (visible) opening ??= openExcelWorkbook();
    opening?.then(
      (workbook) => render(isVisible && <Pane workbook={workbook} theme={officeTheme()} />, container),
      showFailure,
    );
  });
}

(window.sgpricerWorkbook?.then((workbook) => render(<Pane workbook={workbook} />, container)) ?? startInExcel()).catch(
  showFailure,
);
