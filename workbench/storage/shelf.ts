// The workbooks that the browser keeps, in IndexedDB. A write replaces only what its page has read or written itself,
// so no tab can overwrite another's work, nor a workbook that it could not read.
import { type IDBPDatabase, openDB } from "idb";

export interface Header {
  readonly id: string;
  readonly name: string;
  /** Of the last change, in milliseconds since 1970. */
  readonly time: number;
  /** Who wrote it last. Each opening of a workbook is a writer of its own. */
  readonly writer: string;
  /** Rises with each of that writer's changes. */
  readonly revision: number;
}

export interface Stored {
  readonly header: Header;
  readonly text: string;
}

export interface Draft extends Stored {
  /** The stored workbook that its writer started from. */
  readonly base?: Pick<Header, "writer" | "revision">;
}

const DATABASE = "sgpricer";
const STORES = ["headers", "texts"];
/** Starts the keys, in localStorage, of drafts that a closing page had no time to write. */
const PARKED = "sgpricer.parked.";

export class Shelf {
  private constructor(private readonly database: IDBPDatabase) {}

  static async open(): Promise<Shelf> {
    // With no version given, a database that a later release has extended opens too.
    const database = await openDB(DATABASE, undefined, {
      upgrade: (created) => STORES.forEach((store) => created.createObjectStore(store)),
      blocking: () => database.close(),
    });
    return new Shelf(database);
  }

  /** The latest first. */
  async list(): Promise<Header[]> {
    const headers: (Header | null)[] = await this.database.getAll("headers");
    return headers.filter((each): each is Header => typeof each?.id === "string").sort((a, b) => b.time - a.time);
  }

  async read(id: string): Promise<Stored | undefined> {
    const transaction = this.database.transaction(STORES);
    const [header, text] = await Promise.all(STORES.map((store) => transaction.objectStore(store).get(id)));
    return header && { header, text };
  }

  /** Resolves to the header written, which is that of a copy if someone else has changed the workbook meanwhile. */
  async write({ header, text, base }: Draft): Promise<Header> {
    const transaction = this.database.transaction(STORES, "readwrite");
    const [headers, texts] = STORES.map((store) => transaction.objectStore(store));
    const put = async () => {
      let written = header;
      for (;;) {
        const found: Header | undefined = await headers.get(written.id);
        const isOwn = found?.writer === header.writer;
        if (isOwn && found.revision >= header.revision) return found;
        if (!found || isOwn || (found.writer === base?.writer && found.revision === base.revision)) break;
        written = { ...header, id: `${written.id}+${header.writer}`, name: `${header.name} (copy)` };
      }
      await Promise.all([texts.put(text, written.id), headers.put(written, written.id)]);
      return written;
    };
    return (await Promise.all([put(), transaction.done]))[0];
  }

  async remove(id: string): Promise<void> {
    const transaction = this.database.transaction(STORES, "readwrite");
    await Promise.all([...STORES.map((store) => transaction.objectStore(store).delete(id)), transaction.done]);
  }
}

/** Keeps a draft at once, which IndexedDB cannot. False if it does not fit. */
export function park(draft: Draft): boolean {
  try {
    localStorage.setItem(PARKED + draft.header.writer, JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

/** The parked drafts. What cannot be read as one stays where it is. */
export function parked(): Draft[] {
  const read = (key: string): Draft[] => {
    try {
      const draft = JSON.parse(localStorage.getItem(key)!) as Draft;
      return typeof draft.header.id === "string" && key === PARKED + draft.header.writer ? [draft] : [];
    } catch {
      return [];
    }
  };
  try {
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(PARKED) ? read(key) : []));
  } catch {
    return [];
  }
}

/** Drops a parked draft that this header has caught up with. */
export function unpark({ writer, revision }: Header): void {
  const isPassed = ({ header }: Draft) => header.writer === writer && header.revision <= revision;
  if (parked().some(isPassed)) localStorage.removeItem(PARKED + writer);
}
