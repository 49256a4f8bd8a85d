// How many of the sheet's calculations are pending and finished.
import { useEffect, useState } from "preact/hooks";
import { sharedPool } from "../functions/pool.js";
import { formatCount } from "./format.js";
import { sheetCounts } from "./pool.js";

/** The counts change with every call, and thousands can end in a second. */
const REFRESH_MS = 250;

export function StatusBar() {
  const [{ pending, finished, failed }, setCounts] = useState(sheetCounts);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    function refreshSoon() {
      timer ??= setTimeout(() => {
        timer = undefined;
        setCounts(sheetCounts());
      }, REFRESH_MS);
    }
    const stop = sharedPool().subscribe(refreshSoon);
    refreshSoon();
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, []);
  return (
    <footer>
      <span class={pending > 0 ? "dot working" : "dot"} />
      Calls: {formatCount(pending)} pending · {formatCount(finished)} finished
      {failed > 0 && ` · ${formatCount(failed)} failed`}
    </footer>
  );
}
