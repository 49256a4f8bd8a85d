// The same trade priced by another engine.
import type { PriceResult } from "../../src/pricing/result.js";
import { formatNumber } from "../format.js";
import { pool } from "../pool.js";
import { useAnswer } from "../ui/answer.js";
import { Button, Notice } from "../ui/controls.js";
import { choiceLabel } from "../words.js";
import { agree, checkBy, isSimulated } from "./convergence.js";
import { Effort, PriceFigure } from "./figure.js";
import { type Priced, SolverStatus, useSolver } from "./solver.js";

function checkName(method: string): string {
  const label = choiceLabel("method", method);
  return method === "galerkin" ? label : method === "analytic" ? "formula" : label.toLowerCase();
}

function Check({ priced: { trade, result }, method }: { priced: Priced; method: PriceResult["method"] }) {
  const solver = useSolver();
  const other = solver.done?.result;
  const start = () => solver.start(checkBy(method, trade));
  return (
    <>
      <div class="buttons">
        <Button onClick={solver.progress ? solver.cancel : start}>
          {solver.progress ? "Cancel" : `Check by ${checkName(method)}`}
        </Button>
      </div>
      <SolverStatus solver={solver} />
      {other && (
        <>
          <Notice tone={agree(result, other) ? "good" : "bad"}>
            The methods {agree(result, other) ? "agree" : "disagree"}. They differ by{" "}
            {formatNumber(Math.abs(result.price - other.price), 2)}, and their errors allow{" "}
            {formatNumber(result.error + other.error, 2)}.
            {isSimulated(method) &&
              other.error > result.error &&
              " The simulation’s wider bar sets how close a check this is."}
          </Notice>
          <div class="card">
            <PriceFigure result={other} />
            <Effort result={other} />
          </div>
        </>
      )}
    </>
  );
}

export function CrossCheck({ priced }: { priced: Priced }) {
  const { trade } = priced;
  // The coarsest level is enough to learn which engines apply.
  const { value, failure } = useAnswer(
    (signal) => pool.run({ kind: "diagnose", input: { ...trade, tolerance: undefined, level: 1 } }, { signal }),
    [trade],
  );
  if (!value) return failure ? <Notice tone="bad">{failure.message}</Notice> : null;
  // A fixed level may take another engine than the one that gave the price.
  const others = [value.method, ...value.otherMethods].filter((method) => method !== priced.result.method);
  if (others.length === 0) {
    const what = (trade.exercise ?? "european") === "european" ? "this trade" : "early exercise";
    return <p class="quiet">No second method prices {what}. Refining further is the check that remains.</p>;
  }
  return (
    <>
      {others.map((method) => (
        <Check key={method} priced={priced} method={method} />
      ))}
    </>
  );
}
