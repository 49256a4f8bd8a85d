import { useEffect, useRef, useState } from "preact/hooks";
import { lastCalls, onCall } from "../functions/log.js";
import { isBook, isShown, outcomeOf } from "./outcome.js";
import { ResultView } from "./result/view.js";
import { followSelection, type Selection } from "./selection.js";
import { StatusBar } from "./status-bar.js";
import { NEW_TRADE } from "./trade/draft.js";
import { withMarket } from "./trade/edits.js";
import { later } from "./ui/later.js";
import { type Theme, ThemeContext, useTheme } from "./ui/theme.js";
import type { Workbook } from "./workbook.js";

const CovarianceView = later(
  async () => (await import(/* webpackChunkName: "later-covariance" */ "./covariance/view.js")).CovarianceView,
);
const SmileView = later(async () => (await import(/* webpackChunkName: "later-smile" */ "./smile/view.js")).SmileView);
const TradeView = later(async () => (await import(/* webpackChunkName: "later-trade" */ "./trade/view.js")).TradeView);
const ExamplesView = later(
  async () => (await import(/* webpackChunkName: "later-examples" */ "./examples-view.js")).ExamplesView,
);

const TABS = ["Result", "Covariance", "Smile", "Trade", "Examples"] as const;
type Tab = (typeof TABS)[number];

interface Props {
  readonly workbook: Workbook;
  /** With none given, the pane follows the system's. */
  readonly theme?: Theme;
  /** A closed pane keeps what was typed in it, but touches no cell. */
  readonly isOpen?: boolean;
}

/** The selection while the pane is open, and how many there have been. */
function useSelection(workbook: Workbook, isOpen: boolean): readonly [Selection | undefined, number] {
  const [state, setState] = useState<readonly [Selection | undefined, number]>([undefined, 0]);
  useEffect(() => {
    if (!isOpen) return undefined;
    const report = (next?: Selection) => setState(([, serial]) => [next, serial + 1]);
    const stop = followSelection(workbook, { lastCalls, onCall, outcomeOf, isShown, isBook }, report);
    return () => {
      stop();
      report();
    };
  }, [workbook, isOpen]);
  return state;
}

export function Pane({ workbook, theme: hostTheme, isOpen = true }: Props) {
  const root = useRef<HTMLDivElement>(null);
  const theme = useTheme(hostTheme, root);
  const [tab, setTab] = useState<Tab>("Result");
  const [trade, setTrade] = useState(NEW_TRADE);
  const [selection, serial] = useSelection(workbook, isOpen);
  const opened = useRef(new Set<Tab>()).current.add(tab);

  /** The control that had the focus is about to be hidden, so the tab takes it. */
  function goTo(next: Tab): void {
    setTab(next);
    document.getElementById(`tab-${next}`)?.focus();
  }

  function stepTab(event: KeyboardEvent): void {
    const at = TABS.indexOf(tab);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    goTo(TABS[(to + TABS.length) % TABS.length]);
  }

  // A view is built when it is first opened, and from then on only hidden, so that nothing in it is lost.
  const views = {
    Result: isOpen && selection && (
      <ResultView {...{ workbook, selection, serial }} isShown={tab === "Result"} onSmile={() => goTo("Smile")} />
    ),
    Covariance: (
      <CovarianceView
        workbook={workbook}
        onUse={(market) => {
          setTrade(withMarket(trade, market));
          goTo("Trade");
        }}
      />
    ),
    Smile: <SmileView {...{ workbook, selection }} isShown={isOpen && tab === "Smile"} />,
    Trade: <TradeView workbook={workbook} draft={trade} onChange={setTrade} onWritten={() => goTo("Result")} />,
    Examples: <ExamplesView workbook={workbook} onInserted={() => goTo("Result")} />,
  };

  return (
    <ThemeContext.Provider value={theme}>
      <div class="pane" data-theme={theme} ref={root}>
        <header>
          <img src="assets/icon.svg" alt="" width="20" height="20" />
          <h1>Option Pricer</h1>
        </header>
        <div role="tablist" aria-label="Views" onKeyDown={stepTab}>
          {TABS.map((name) => (
            <button
              key={name}
              id={`tab-${name}`}
              type="button"
              role="tab"
              aria-controls={`view-${name}`}
              aria-selected={name === tab}
              tabIndex={name === tab ? 0 : -1}
              onClick={() => goTo(name)}
            >
              {name}
            </button>
          ))}
        </div>
        {TABS.map((name) => (
          <div key={name} id={`view-${name}`} role="tabpanel" aria-labelledby={`tab-${name}`} hidden={name !== tab}>
            {opened.has(name) && views[name]}
          </div>
        ))}
        {isOpen && <StatusBar workbook={workbook} />}
      </div>
    </ThemeContext.Provider>
  );
}
