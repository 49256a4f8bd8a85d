// The bar above the spreadsheet: New, Open, Recent and Save, the workbook's name, and notices.
import { useEffect, useLayoutEffect, useReducer, useRef, useState } from "preact/hooks";
import { useTheme } from "../taskpane/ui/theme.js";
import { localeOf } from "./entry/conventions.js";
import type { Notice, Session } from "./session.js";
import type { Keeping } from "./storage/autosave.js";
import type { Header } from "./storage/shelf.js";

const KEEPING: Record<Keeping, string> = {
  untouched: "",
  pending: "Keeping…",
  kept: "Kept in this browser",
  full: "Not kept: browser storage is full. Save a file.",
  unavailable: "Not kept: browser storage is unavailable. Save a file.",
};

function showTime(time: number): string {
  return new Date(time).toLocaleString(localeOf(navigator.language), { dateStyle: "medium", timeStyle: "short" });
}

function Recent({ session }: { session: Session }) {
  const [headers, setHeaders] = useState<Header[]>();
  const menu = useRef<HTMLDivElement>(null);
  const refresh = async () => setHeaders(await session.list());
  useEffect(() => {
    const close = (event: Event) => {
      const isAway =
        event instanceof KeyboardEvent ? event.key === "Escape" : !menu.current?.contains(event.target as Node);
      if (isAway) setHeaders(undefined);
    };
    const listening = new AbortController();
    for (const type of ["pointerdown", "keydown"])
      addEventListener(type, close, { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);
  const reopen = (header: Header) => {
    setHeaders(undefined);
    void session.reopen(header);
  };
  const toggle = () => (headers ? setHeaders(undefined) : session.autosave.flush().then(refresh));
  return (
    <div class="recent" ref={menu}>
      <button aria-expanded={Boolean(headers)} onClick={toggle}>
        Recent
      </button>
      {headers && (
        <ul aria-label="Workbooks kept in this browser">
          {headers.length === 0 && <li class="quiet">Workbooks that you change or open are listed here.</li>}
          {headers.map((header) => (
            <li key={header.id}>
              <button class="workbook" aria-current={header.id === session.autosave.id} onClick={() => reopen(header)}>
                <span>{header.name}</span>
                <span class="quiet">{showTime(header.time)}</span>
              </button>
              <button
                class="quiet"
                aria-label={`Delete ${header.name}`}
                disabled={header.id === session.autosave.id}
                onClick={() => session.remove(header).then(refresh)}
              >
                Delete
              </button>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}

function NoticeView({ notice: { title, details = [], isFailure }, onClose }: { notice: Notice; onClose(): void }) {
  return (
    <div class={isFailure ? "notice failure" : "notice"} role="alert">
      <div>
        <strong>{title}</strong>
        {details.map((detail) => (
          <p key={detail}>{detail}</p>
        ))}
      </div>
      <button onClick={onClose}>Dismiss</button>
    </div>
  );
}

export function FileBar({ session }: { session: Session }) {
  const [root, picker] = [useRef<HTMLDivElement>(null), useRef<HTMLInputElement>(null)];
  const [, redraw] = useReducer((count: number, _: void) => count + 1, 0);
  const [typedName, setTypedName] = useState<string>();
  useTheme(undefined, root);
  const { name, state } = session.autosave;

  useLayoutEffect(() => {
    session.onChange = redraw;
    const shortcut = (event: KeyboardEvent) => {
      const key = (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey && event.key.toLowerCase();
      if (key !== "s" && key !== "o") return;
      event.preventDefault();
      if (key === "s") void session.save("xlsx");
      else picker.current?.click();
    };
    addEventListener("keydown", shortcut, true);
    return () => removeEventListener("keydown", shortcut, true);
  }, [session]);
  useEffect(() => void (document.title = `${name} · sgpricer workbench`), [name]);

  function openPicked({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const [file] = input.files ?? [];
    if (file) void session.open(file);
    // So that the same file can be picked again.
    input.value = "";
  }

  function rename(typed: string): void {
    setTypedName(typed);
    session.rename(typed);
  }

  /** A click on a button leaves the keyboard with the grid. */
  function keepFocus(event: MouseEvent): void {
    if ((event.target as Element).closest("button")) event.preventDefault();
  }

  const isAtRisk = !session.activity && (state === "full" || state === "unavailable");
  return (
    <div ref={root} onMouseDown={keepFocus}>
      <div class="bar">
        <button onClick={() => session.create()}>New</button>
        <button onClick={() => picker.current?.click()}>Open…</button>
        <input ref={picker} type="file" accept=".xlsx,.xlsm,.csv,.tsv,.txt" hidden onChange={openPicked} />
        <Recent session={session} />
        <button onClick={() => session.save("xlsx")}>Save .xlsx</button>
        <button onClick={() => session.save("csv")}>Save CSV</button>
        <input
          aria-label="Workbook name"
          value={typedName ?? name}
          maxLength={100}
          spellcheck={false}
          onInput={(event) => rename(event.currentTarget.value)}
          onBlur={() => setTypedName(undefined)}
          onKeyDown={(event) => event.key === "Enter" && event.currentTarget.blur()}
        />
        <span class={isAtRisk ? "keeping at-risk" : "keeping"} role={isAtRisk ? "alert" : undefined}>
          {session.activity ?? KEEPING[state]}
        </span>
        <a href="help/workbench.html" target="_blank">
          Help
        </a>
      </div>
      {session.notice && <NoticeView notice={session.notice} onClose={() => session.tell(undefined)} />}
    </div>
  );
}
