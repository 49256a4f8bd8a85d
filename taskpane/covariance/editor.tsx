// The heat map of correlations, with the volatilities on its diagonal, and the fields that edit it.
import { useMemo, useRef, useState } from "preact/hooks";
import { PricingError } from "../../src/errors.js";
import { requireTerm } from "../../src/terms/names.js";
import type { NumericTerm } from "../../src/terms/terms.js";
import type { Matrix } from "../../src/terms/trade.js";
import { checkNumber } from "../../src/terms/values.js";
import { formatDecimals, formatNumber, formatPercent, plural } from "../format.js";
import { readTyped } from "../typed.js";
import { CommitField, Disclosure } from "../ui/controls.js";
import { assetLabels, HeatMap, type Spot } from "../ui/heat-map.js";
import { countCapped, type MarketDraft, withCorrelation, withVol } from "./draft.js";

const VOLS = requireTerm("vols") as NumericTerm;
const CORRELATION = requireTerm("correlation") as NumericTerm;
const SCALE = [
  [-1, "−1"],
  [1, "1"],
] as const;

interface Props {
  readonly draft: MarketDraft;
  /** With the shift. */
  readonly correlation: Matrix;
  readonly onChange: (draft: MarketDraft) => void;
}

function readVol(text: string): number {
  const vol = checkNumber(VOLS, readTyped("vols", text));
  if (vol > 0) return vol;
  throw new PricingError("vols", "the value is blank or 0, but must be above 0.");
}

function volField({ draft, onChange }: Props, asset: number) {
  const vol = draft.vols[asset];
  return {
    value: vol === undefined ? "" : formatPercent(vol, 4),
    placeholder: "as 25%",
    onCommit: (text: string) => onChange(withVol(draft, asset, readVol(text))),
  };
}

function correlationField({ draft, correlation, onChange }: Props, i: number, j: number) {
  return {
    value: formatNumber(correlation[i][j], 6),
    onCommit(text: string) {
      if (!text) throw new PricingError("correlation", "has no value, but needs one. For none enter 0.");
      onChange(withCorrelation(draft, i, j, checkNumber(CORRELATION, readTyped("correlation", text))));
    },
  };
}

function Shift({ draft, onChange }: Props) {
  const capped = draft.shift === 0 ? 0 : countCapped(draft);
  const setShift = (shift: number) => onChange({ ...draft, shift });
  const term = { ...CORRELATION, range: { min: -2, max: 2 } };
  return (
    <div class="inline">
      <CommitField
        label="Shift all correlations by"
        value={String(draft.shift)}
        hint={capped > 0 ? `${plural(capped, "pair")} held at ${draft.shift > 0 ? "1" : "−1"}.` : undefined}
        onCommit={(text) => setShift(text ? checkNumber(term, readTyped("shift", text)) : 0)}
      />
      <input
        type="range"
        aria-label="Correlation shift"
        min={-0.5}
        max={0.5}
        step={0.01}
        value={draft.shift}
        onInput={(event) => setShift(event.currentTarget.valueAsNumber)}
      />
    </div>
  );
}

export function Editor(props: Props) {
  const { names, vols } = props.draft;
  const { correlation } = props;
  const [spot, setSpot] = useState<Spot>([1, 0]);
  const [i, j] = spot.map((k) => Math.min(k, names.length - 1));
  const [map, input] = [useRef<HTMLDivElement>(null), useRef<HTMLInputElement>(null)];
  const heat = useMemo(() => correlation.map((row, a) => row.map((rho, b) => (a === b ? 0 : rho))), [correlation]);

  const label = i === j ? `Volatility of ${names[i]}` : `${names[i]} with ${names[j]}`;
  const field = i === j ? volField(props, i) : correlationField(props, i, j);
  const volText = (vol?: number) => (vol === undefined ? "?" : formatPercent(vol, 0));
  return (
    <>
      <div class="inline">
        <CommitField key={`${i},${j}`} label={label} inputRef={input} onDone={() => map.current?.focus()} {...field} />
      </div>
      <HeatMap
        label="Correlations, with volatilities on the diagonal"
        {...assetLabels(names)}
        heat={heat}
        text={(a, b) => (a === b ? volText(vols[a]) : formatDecimals(correlation[a][b], 2))}
        cursor={[i, j]}
        onMove={setSpot}
        isSymmetric
        onEdit={() => {
          input.current?.focus();
          input.current?.select();
        }}
        spoken={`${label}: ${field.value || "missing"}`}
        scale={SCALE}
        mapRef={map}
      />
      <p class="hint">Pick a cell and type. Diagonal: volatilities.</p>
      {names.length > 1 && <Shift {...props} />}
      <Disclosure summary="Volatilities">
        <div class="inline">
          {names.map((name, asset) => (
            <CommitField key={asset} label={`${asset + 1} ${name}`} {...volField(props, asset)} />
          ))}
        </div>
      </Disclosure>
    </>
  );
}
