// The field of a curve or of cash dividends, which are typed, pasted, or linked to cells. A surface is only linked.
import type { Term } from "../../src/terms/terms.js";
import { addressOf } from "../sheet/address.js";
import { useAction } from "../ui/action.js";
import { Button, type Described, Field } from "../ui/controls.js";
import type { Area } from "../workbook.js";
import { isTypable } from "./fields.js";
import { pastedTable } from "./table-text.js";

const SAMPLES: Partial<Record<Term["name"], string>> = {
  discountCurve: "6M | 0.98\n2Y | 0.93",
  forwardCurve: "6M | 101.5\n2Y | 106",
  volCurve: "6M | 24%\n2Y | 22%",
  cashDividends: "2027-05-10 | 0.26\n2027-08-10 | 0.26",
};
const ROWS = { least: 3, most: 8 };

interface Props extends Described {
  readonly term: Term;
  readonly text: string;
  /** What cells gave for a term that cannot be typed. */
  readonly kept: unknown;
  /** The cells that it is linked to. */
  readonly source: Area | undefined;
  readonly onInput: (text: string) => void;
  readonly onLink: () => Promise<void>;
}

export function TableField({ term, text, kept, source, onInput, onLink, ...described }: Props) {
  const action = useAction(text);
  const name = described.label.toLowerCase();
  return (
    <>
      <Field {...described}>
        {(wiring) =>
          !isTypable(term) ? (
            <input
              {...wiring}
              type="text"
              readOnly
              value={kept ? "Kept as its cells have it" : ""}
              placeholder="Select its cells, and link them"
            />
          ) : (
            <textarea
              {...wiring}
              rows={Math.max(ROWS.least, text.split("\n", ROWS.most).length)}
              wrap="off"
              spellcheck={false}
              readOnly={Boolean(source)}
              value={text}
              placeholder={`Type or paste, a row to a line:\n${SAMPLES[term.name] ?? "6M | 3.1%\n2Y | 2.8%"}`}
              onInput={({ currentTarget: { value } }) =>
                onInput(value.includes("\t") ? pastedTable(term, value) : value)
              }
            />
          )
        }
      </Field>
      <div class="source">
        <Button
          small
          label={source ? `Unlink ${name}` : `Link to selected cells: ${name}`}
          onClick={() => (source ? onInput(text) : action.run(onLink))}
        >
          {source ? "Unlink" : "Link to selected cells"}
        </Button>
        {source && <span class="hint">Linked to {addressOf(source)}</span>}
      </div>
      {action.feedback}
    </>
  );
}
