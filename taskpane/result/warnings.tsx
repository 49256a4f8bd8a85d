import { termsLeftOut } from "../left-out.js";
import { useAnswer } from "../ui/answer.js";
import { inWords } from "../words.js";
import type { Cell, Workbook } from "../workbook.js";

/** Each sentence starts with its term and a colon. */
export function Warnings({ warnings }: { warnings: readonly string[] }) {
  if (warnings.length === 0) return null;
  return (
    <div class="notice warning">
      {warnings.map(inWords).map((warning) => {
        const end = warning.indexOf(":") + 1;
        return (
          <p key={warning}>
            <strong>{warning.slice(0, end)}</strong>
            {warning.slice(end)}
          </p>
        );
      })}
    </div>
  );
}

export function LeftOutTerms({ workbook, cell }: { workbook: Workbook; cell: Cell }) {
  // A range that cannot be read, as in a closed workbook, leaves nothing to say.
  const { value = [] } = useAnswer(() => termsLeftOut(workbook, cell), [workbook, cell]);
  return <Warnings warnings={value} />;
}
