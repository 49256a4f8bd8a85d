// The first thing that the Result tab says of a book.
import type { BookRecord } from "../../functions/log.js";
import { formatMoney, formatMoneyError, plural } from "../format.js";
import { useScenarioNames } from "./scenario-names.js";

function Figure({ title, value, error, hint }: { title: string; value: number; error: number; hint: string }) {
  return (
    <div class="card">
      <h3>{title}</h3>
      <p class="figure">
        <span class="price">{formatMoney(value, error)}</span>{" "}
        <span class="error">± {formatMoneyError(value, error)}</span>
      </p>
      <p class="hint">{hint}</p>
    </div>
  );
}

export function BookCard({ book }: { book: BookRecord }) {
  const { net, prices, scenarios = [], failed } = book;
  const names = useScenarioNames(book);
  if (failed > 0) {
    return (
      <div class="notice bad">
        <h3>No total</h3>
        <p>{plural(failed, "row")} failed. A total leaves none out.</p>
      </div>
    );
  }
  const total = net ?? prices;
  if (total) {
    const held = net ? ` on ${plural(net.assets.length, "name")}` : "";
    return <Figure title="Net value" {...total} hint={plural(total.trades, "trade") + held} />;
  }
  const priced = scenarios.flatMap(({ outcome }, k) =>
    outcome instanceof Error ? [] : { ...outcome, name: names[k] },
  );
  // One that failed may be the worst.
  if (priced.length === 0 || priced.length < scenarios.length) return null;
  const { profit, error, name } = priced.reduce((worst, one) => (one.profit < worst.profit ? one : worst));
  return <Figure title={`Worst of ${plural(priced.length, "scenario")}`} value={profit} error={error} hint={name} />;
}
