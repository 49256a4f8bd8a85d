// Whether the sheet is calculating, and how many of its formulas show errors.
import { useEffect, useRef, useState } from "preact/hooks";
import { lastFailures, onCall } from "../functions/log.js";
import { sharedPool } from "../functions/pool.js";
import { standingFailures } from "./failures.js";
import { plural } from "./format.js";
import { sheetPending } from "./pool.js";
import type { Area, Workbook } from "./workbook.js";

/** The counts change with every call, and thousands can end in a second. */
const REFRESH_MS = 400;

export function StatusBar({ workbook }: { workbook: Workbook }) {
  const [pending, setPending] = useState(0);
  const [failed, setFailed] = useState<readonly Area[]>([]);
  const visits = useRef(0);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let looks = 0;
    async function refresh() {
      timer = undefined;
      setPending(sheetPending());
      const look = ++looks;
      // While a cell is being edited the sheet cannot be read, and the last count stands.
      const standing = await standingFailures(workbook, lastFailures()).catch(() => undefined);
      if (standing && look === looks) setFailed(standing);
    }
    const refreshSoon = () => void (timer ??= setTimeout(() => void refresh(), REFRESH_MS));
    const stops = [sharedPool().subscribe(refreshSoon), onCall(refreshSoon), workbook.onChange(refreshSoon)];
    refreshSoon();
    return () => {
      for (const stop of stops) stop();
      clearTimeout(timer);
    };
  }, [workbook]);
  const selectNext = () => workbook.select(failed[visits.current++ % failed.length]).catch(() => undefined);
  return (
    <footer>
      <span class={pending > 0 ? "dot working" : "dot"} />
      {pending > 0 ? `Calculating ${plural(pending, "price")}…` : "Ready"}
      {failed.length > 0 && (
        <button type="button" title="Select the next one" onClick={() => void selectNext()}>
          {plural(failed.length, "formula")} with errors
        </button>
      )}
    </footer>
  );
}
