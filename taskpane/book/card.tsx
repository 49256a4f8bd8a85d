// The first thing that the Result tab says of a book.
import type { BookRecord } from "../../functions/log.js";
import { formatAmount, formatDecimals, formatError, plural } from "../format.js";

function Figure({ title, value, error, hint }: { title: string; value: number; error: number; hint: string }) {
  return (
    <div class="card">
      <h3>{title}</h3>
      <p class="figure">
        <span class="price">{Math.abs(value) < 10 ? formatAmount(value) : formatDecimals(value, 2)}</span>{" "}
        <span class="error">± {formatError(error)}</span>
      </p>
      <p class="hint">{hint}</p>
    </div>
  );
}

export function BookCard({ book: { net, prices, scenarios = [], failed } }: { book: BookRecord }) {
  if (failed > 0) {
    return (
      <div class="notice bad">
        <h3>No total</h3>
        <p>{plural(failed, "row")} failed, and a total never leaves a row out.</p>
      </div>
    );
  }
  const total = net ?? prices;
  if (total) {
    const names = net ? ` on ${plural(net.assets.length, "name")}` : "";
    return <Figure title="Net value" {...total} hint={plural(total.trades, "trade") + names} />;
  }
  const priced = scenarios.flatMap(({ label, outcome }, k) =>
    outcome instanceof Error ? [] : { ...outcome, name: String(label ?? `Scenario ${k + 1}`) },
  );
  // One that failed may be the worst.
  if (priced.length === 0 || priced.length < scenarios.length) return null;
  const { profit, error, name } = priced.reduce((worst, one) => (one.profit < worst.profit ? one : worst));
  return <Figure title={`Worst of ${plural(priced.length, "scenario")}`} value={profit} error={error} hint={name} />;
}
