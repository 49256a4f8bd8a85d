// The pane's entry. The same script runs in Excel and in the workbench.
import "./pane.css";
import "./ui/controls.css";
import "./ui/figures.css";
import "uplot/dist/uPlot.min.css";
import { render } from "preact";
import { messageOf } from "../src/workers/errors.js";
import { openExcelWorkbook } from "./excel-workbook.js";
import { followVisibility, officeTheme } from "./office-host.js";
import type { Workbook } from "./workbook.js";

const container = document.getElementById("pane")!;

const loadPane = () => import(/* webpackChunkName: "later-pane" */ "./pane.js");

function showFailure(failure: unknown): void {
  render(
    <p class="pane-failure" role="alert">
      The pane could not start: {messageOf(failure)}
    </p>,
    container,
  );
}

/** The page also runs hidden, for the functions. The pane is fetched and built when it is first opened. */
async function startInExcel(): Promise<void> {
  if (typeof Office === "undefined") throw new Error("office.js did not load. Check the network connection.");
  let opening: Promise<Workbook> | undefined;
  let isVisible = false;
  await followVisibility((visible) => {
    isVisible = visible;
    if (visible) opening ??= openExcelWorkbook();
    if (!opening) return;
    Promise.all([opening, loadPane()]).then(
      ([workbook, { Pane }]) =>
        render(<Pane workbook={workbook} theme={officeTheme()} isOpen={isVisible} />, container),
      showFailure,
    );
  });
}

async function startInWorkbench(opening: Promise<Workbook>): Promise<void> {
  const [workbook, { Pane }] = await Promise.all([opening, loadPane()]);
  render(<Pane workbook={workbook} />, container);
}

(window.sgpricerWorkbook ? startInWorkbench(window.sgpricerWorkbook) : startInExcel()).catch(showFailure);
