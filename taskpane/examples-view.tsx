import type { Example } from "./examples/example.js";
import { EXAMPLE_GROUPS } from "./examples/index.js";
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
    <li class="stack tight">
      <div class="heading">
        <h3>{example.title}</h3>
        <Button small label={`Insert: ${example.title}`} disabled={action.isBusy} onClick={() => action.run(insert)}>
          Insert
        </Button>
      </div>
      <p class="hint">{example.summary}</p>
      {action.feedback}
    </li>
  );
}

export function ExamplesView(props: Props) {
  return (
    <>
      <section>
        <p class="quiet">Each comes as a new sheet of live formulas.</p>
      </section>
      {Object.entries(EXAMPLE_GROUPS).map(([name, examples]) => (
        <section key={name}>
          <h2>{name}</h2>
          <ul class="stack loose">
            {examples.map((example) => (
              <ExampleCard key={example.sheet} example={example} {...props} />
            ))}
          </ul>
        </section>
      ))}
    </>
  );
}
