import type { Example } from "./examples/example.js";
import { EXAMPLES } from "./examples/index.js";
import { cellAt } from "./sheet/address.js";
import { freshSheet } from "./sheet/place.js";
import { useAction } from "./ui/action.js";
import { Button } from "./ui/controls.js";
import type { Workbook } from "./workbook.js";

interface Props {
  readonly workbook: Workbook;
  readonly onInserted: () => void;
}

function ExampleCard({ example, workbook, onInserted }: Props & { example: Example }) {
  const action = useAction();
  async function insert() {
    const corner = await freshSheet(workbook, example.sheet, example.widths);
    await workbook.write(corner, example.cells);
    await workbook.select({ ...cellAt(example.cursor), sheet: corner.sheet });
    onInserted();
  }
  return (
    <li class="card">
      <h2>{example.title}</h2>
      <p class="quiet">{example.summary}</p>
      <div class="buttons">
        <Button label={`Insert: ${example.title}`} disabled={action.isBusy} onClick={() => action.run(insert)}>
          Insert
        </Button>
      </div>
      {action.feedback}
    </li>
  );
}

export function ExamplesView(props: Props) {
  return (
    <section>
      <p class="quiet">Each example comes as a new sheet, with live formulas.</p>
      <ul class="stack">
        {EXAMPLES.map((example) => (
          <ExampleCard key={example.sheet} example={example} {...props} />
        ))}
      </ul>
    </section>
  );
}
