// What the file bar does: which workbook is open, where it is kept, and what the user has to be told.
import { messageOf } from "../src/workers/errors.js";
import type { Conventions } from "./entry/conventions.js";
import { blankWorkbook, exampleWorkbook } from "./example.js";
import type { Snapshot } from "./snapshot.js";
import type { Spreadsheet } from "./spreadsheet.js";
import { Autosave } from "./storage/autosave.js";
import { decode } from "./storage/format.js";
import { type Header, parked, Shelf, type Stored, unpark } from "./storage/shelf.js";

export interface Notice {
  readonly title: string;
  readonly details?: readonly string[];
  readonly isFailure?: boolean;
}

/** In sessionStorage: the workbook that this tab had open. */
const OPEN_KEY = "sgpricer.open";
/** How long Save waits for prices, and how long an opened file's results are waited for to be compared. */
const [SAVE_WAIT_MS, COMPARE_WAIT_MS] = [5000, 120_000];

const files = () => import("./files/index.js");

/** A browser that blocks storage throws at the mere mention of it. */
function inTabStorage<T>(action: (storage: Storage) => T): T | undefined {
  try {
    return action(sessionStorage);
  } catch {
    return undefined;
  }
}

function download(name: string, contents: BlobPart): void {
  const href = URL.createObjectURL(new Blob([contents]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export class Session {
  autosave!: Autosave;
  notice?: Notice;
  /** What is under way, such as "Opening…". */
  activity?: string;
  /** Called whenever one of the above changes. */
  onChange = () => {};
  private shelf?: Shelf;
  /** Whether the workbook is just as a file has it. */
  private isInFile = false;

  constructor(
    private readonly spreadsheet: Spreadsheet,
    private readonly conventions: Conventions,
  ) {}

  /** Shows this tab's last workbook, or else the browser's, or else the example. */
  async start(): Promise<void> {
    this.shelf = await Shelf.open().catch(() => undefined);
    let id = inTabStorage((storage) => storage.getItem(OPEN_KEY));
    const stranded = [];
    for (const draft of parked()) {
      const header = await this.shelf?.write(draft).catch(() => undefined);
      if (header) unpark(header);
      else stranded.push(draft);
      if (header && draft.header.id === id) id = header.id;
    }
    const headers = await this.list();
    const header = headers.find((each) => each.id === id) ?? headers[0];
    // With the shelf full, a draft stays parked, and is opened from there.
    const draft = stranded.sort((a, b) => b.header.time - a.header.time).find((each) => !id || each.header.id === id);
    try {
      if (draft) this.show(decode(draft.text), draft.header.name, draft.header);
      else if (header) this.showStored(await this.shelf?.read(header.id));
    } catch (failure) {
      this.tellUnreadable(draft?.header ?? header, failure);
    }
    if (!this.autosave) this.show(exampleWorkbook());
    else if (draft) this.changed();
    this.spreadsheet.onEdit(() => this.changed());
    this.watchPage();
  }

  tell(notice: Notice | undefined): void {
    this.notice = notice;
    this.onChange();
  }

  async list(): Promise<Header[]> {
    return (await this.shelf?.list().catch(() => undefined)) ?? [];
  }

  rename(name: string): void {
    this.autosave.name = name.trim() || this.autosave.name;
    this.changed();
  }

  create(): Promise<void> {
    return this.run("Opening…", "A new workbook could not be started.", async () => {
      if (await this.mayLeave()) this.show(blankWorkbook());
    });
  }

  open(file: File): Promise<void> {
    return this.run("Opening…", `${file.name} could not be opened. Your workbook is as it was.`, async () => {
      const { readFile, differences } = await files();
      const opened = await readFile(file, this.conventions, (name) => this.spreadsheet.hasFunction(name));
      if (!(await this.mayLeave())) return;
      this.show(opened.snapshot);
      this.changed();
      this.isInFile = true;
      const tell = (details: readonly string[]) => this.tell({ title: `Opened ${file.name}.`, details });
      if (opened.notes.length > 0) tell(opened.notes);
      if (!opened.results?.length) return;
      void this.spreadsheet.settled(COMPARE_WAIT_MS).then((isSettled) => {
        const found = isSettled && this.isInFile ? differences(opened, this.spreadsheet.calculated()) : [];
        if (found.length > 0) tell([...found, ...opened.notes]);
      });
    });
  }

  reopen(header: Header): Promise<void> {
    return this.run("Opening…", `${header.name} could not be opened.`, async () => {
      if (header.id === this.autosave.id || !(await this.mayLeave())) return;
      try {
        this.showStored(await this.shelf?.read(header.id));
      } catch (failure) {
        this.tellUnreadable(header, failure);
      }
    });
  }

  remove({ id, name }: Header): Promise<void> {
    return this.run("Deleting…", `${name} could not be deleted.`, async () => {
      if (!confirm(`Delete ${name} from this browser? This cannot be undone.`)) return;
      await this.shelf?.remove(id);
      // There may now be room for what did not fit.
      await this.autosave.flush();
    });
  }

  save(kind: "xlsx" | "csv"): Promise<void> {
    return this.run("Saving…", "The file could not be saved.", async () => {
      this.spreadsheet.endEditing();
      const [{ writeFile }] = await Promise.all([files(), this.spreadsheet.settled(SAVE_WAIT_MS)]);
      const { name, contents, notes } = await writeFile(kind, this.autosave.name, this.spreadsheet.calculated());
      download(name, contents);
      this.isInFile ||= kind === "xlsx";
      if (notes.length > 0) this.tell({ title: `Saved ${name}.`, details: notes });
    });
  }

  private async run(activity: string, title: string, action: () => Promise<void>): Promise<void> {
    if (this.activity) return;
    this.activity = activity;
    this.tell(undefined);
    try {
      await action();
    } catch (failure) {
      this.notice = { title, details: [messageOf(failure)], isFailure: true };
    }
    this.activity = undefined;
    this.onChange();
  }

  private changed(): void {
    this.isInFile = false;
    this.autosave.changed();
  }

  /** The open workbook stays on the shelf. Where it cannot, the user is asked. */
  private async mayLeave(): Promise<boolean> {
    this.spreadsheet.endEditing();
    do await this.autosave.flush();
    while (this.autosave.state === "pending");
    if (!this.autosave.hasChanges || this.isInFile) return true;
    return confirm(`This browser could not keep ${this.autosave.name}. Discard the changes that you have not saved?`);
  }

  private show(snapshot: Snapshot, name = snapshot.name, from?: Header): void {
    this.spreadsheet.show(snapshot);
    this.autosave?.stop();
    this.isInFile = false;
    const autosave = new Autosave({
      shelf: this.shelf,
      name,
      from,
      snapshot: () => this.spreadsheet.snapshot(),
      onChange: (isCopy) => {
        inTabStorage((storage) => storage.setItem(OPEN_KEY, this.autosave.id));
        const details = [`Your changes here are kept as ${autosave.name}. Both are under Recent.`];
        this.tell(isCopy ? { title: "Another tab has changed this workbook.", details } : this.notice);
      },
    });
    this.autosave = autosave;
    inTabStorage((storage) => storage.setItem(OPEN_KEY, autosave.id));
    this.onChange();
  }

  private showStored(stored: Stored | undefined): void {
    if (!stored) throw new Error("It has been deleted.");
    this.show(decode(stored.text), stored.header.name, stored.header);
  }

  private tellUnreadable({ name }: Header, failure: unknown): void {
    const title = `${name} could not be opened, and stays in this browser untouched.`;
    this.tell({ title, details: [messageOf(failure)], isFailure: true });
  }

  /** Takes up what another tab has done to the workbook, unless this one has work of its own. */
  private async catchUp(): Promise<void> {
    const { autosave } = this;
    const isNewer = (await this.list()).some((header) => header.id === autosave.id && autosave.isBehind(header));
    const stored = isNewer ? await this.shelf?.read(autosave.id) : undefined;
    const isIdle = !autosave.hasChanges && !this.activity && !this.spreadsheet.book.isCellEditing();
    if (stored && isIdle && autosave === this.autosave) this.showStored(stored);
  }

  private watchPage(): void {
    const keep = () => {
      this.spreadsheet.endEditing();
      return this.autosave.keepAtOnce() || this.isInFile;
    };
    addEventListener("beforeunload", (event) => keep() || event.preventDefault());
    addEventListener("pagehide", keep);
    document.addEventListener("visibilitychange", () => {
      if (document.hidden) this.autosave.keepAtOnce();
      // If what the other tab stored cannot be read, this one goes on as it is, and its changes become a copy.
      else this.catchUp().catch(() => {});
    });
  }
}
