import { useEffect, useState } from "preact/hooks";
import { lastCalls, onCall } from "../functions/log.js";
import { CellView } from "./cell-view.js";
import { outcomeOf } from "./outcome.js";
import { followSelection, type Selection } from "./selection.js";
import type { Workbook } from "./workbook.js";
import "./pane.css";

export type Theme = "light" | "dark";

function useSelection(workbook: Workbook): Selection | undefined {
  const [selection, setSelection] = useState<Selection>();
  useEffect(() => followSelection(workbook, { lastCalls, onCall, outcomeOf }, setSelection), [workbook]);
  return selection;
}

function useSystemTheme(): Theme {
  const [query] = useState(() => matchMedia("(prefers-color-scheme: dark)"));
  const [isDark, setDark] = useState(query.matches);
  useEffect(() => {
    query.onchange = () => setDark(query.matches);
    return () => void (query.onchange = null);
  }, [query]);
  return isDark ? "dark" : "light";
}

/** With no theme given, the pane follows the system's. */
export function Pane({ workbook, theme }: { workbook: Workbook; theme?: Theme }) {
  const selection = useSelection(workbook);
  const systemTheme = useSystemTheme();
  return (
    <div class="pane" data-theme={theme ?? systemTheme}>
      <header>
        <img src="assets/icon.svg" alt="" width="20" height="20" />
        <h1>Option Pricer</h1>
      </header>
      {selection && <CellView selection={selection} />}
    </div>
  );
}
