// Plain data packed into a string, bit for bit. One string then serves as a snapshot, a cache key of known size and a
// message that the main thread can pass on without reading. JSON would turn NaN into null and lose undefined and -0,
// and printing doubles costs more than pricing some trades.
import { isDateObject, textOfDate } from "../time/moment.js";
import { PricingError } from "../errors.js";

declare const contents: unique symbol;
export type Packed<T> = string & { readonly [contents]?: T };

export interface PackedInput<T> {
  /** Equal for equal values, whatever the order of their keys. */
  readonly packed: Packed<T>;
  readonly longestList: number;
}

const MAX_INPUT_MEGABYTES = 16;
const MAX_DEPTH = 32;
const SCRATCH_UNITS = 4096;

const CONSTANTS = [undefined, null, false, true] as const;
// Tags, which follow the positions in CONSTANTS.
const [NUMBER, TEXT, NUMBERS, TYPED, LIST, RECORD, LIKE_LAST] = [4, 5, 6, 7, 8, 9, 10];
const TYPED_ARRAYS = [
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
];

const double = new Float64Array(1);
const quarters = new Uint16Array(double.buffer);

function isNumbers(list: readonly unknown[]): list is readonly number[] {
  for (let i = 0; i < list.length; i++) if (typeof list[i] !== "number") return false;
  return true;
}

/** Lent to one writer at a time, since a getter in the input could start another. */
let scratch: number[] | undefined;

class Writer {
  longestList = 0;
  private readonly units = scratch ?? [];
  private readonly pieces: string[] = [];
  private lastKeys: readonly string[] = [];
  private used = 0;
  private room: number;

  constructor(private readonly isInput: boolean) {
    scratch = undefined;
    this.room = isInput ? MAX_INPUT_MEGABYTES * 2 ** 19 : Infinity;
  }

  finish(): string {
    this.flush();
    scratch = this.units;
    return this.pieces.length === 1 ? this.pieces[0] : this.pieces.join("");
  }

  /** @param term the nearest enclosing key, which an error names */
  write(value: unknown, term: string, depth: number): void {
    this.reserve(5, term);
    if (typeof value === "number") {
      this.unit(NUMBER);
      this.number(value);
    } else if (typeof value === "string") {
      this.text(value, term);
    } else if (typeof value === "object" && value !== null) {
      if (depth > MAX_DEPTH) throw new PricingError(term, `contains itself, or is nested over ${MAX_DEPTH} deep.`);
      if (Array.isArray(value)) this.list(value, term, depth);
      else this.object(value, term, depth);
    } else {
      const constant = (CONSTANTS as readonly unknown[]).indexOf(value);
      if (constant < 0) this.refuse(typeof value, term);
      this.unit(constant);
    }
  }

  private list(list: readonly unknown[], term: string, depth: number): void {
    this.longestList = Math.max(this.longestList, list.length);
    this.reserve(4 * list.length, term);
    if (isNumbers(list)) return this.numbers(list);
    // The entries reserve their own room; that above only refused a vast list before reading it.
    this.room += 4 * list.length;
    this.header(LIST, list.length);
    for (let i = 0; i < list.length; i++) this.write(list[i], term, depth + 1);
  }

  private object(value: object, term: string, depth: number): void {
    if (isDateObject(value)) return this.text(textOfDate(value), term);
    // The tag, unlike instanceof, also knows objects from another frame.
    const tag = Object.prototype.toString.call(value);
    if (tag !== "[object Object]") return this.typed(value, tag.slice(8, -1), term);
    const keys = Object.keys(value);
    if (this.isInput) keys.sort();
    // Steps and jobs come in long lists of one shape, and keys are the slow part of reading.
    if (keys.length === this.lastKeys.length && keys.every((key, i) => key === this.lastKeys[i])) {
      this.unit(LIKE_LAST);
    } else {
      this.header(RECORD, keys.length);
      for (const key of keys) this.text(key, term);
      this.lastKeys = keys;
    }
    for (const key of keys) this.write((value as Record<string, unknown>)[key], key, depth + 1);
  }

  private typed(value: object, type: string, term: string): void {
    const index = TYPED_ARRAYS.findIndex(({ name }) => name === type);
    if (index < 0) this.refuse(type, term);
    const list = value as ArrayLike<number>;
    this.longestList = Math.max(this.longestList, list.length);
    this.reserve(4 * list.length, term);
    this.header(TYPED, index);
    this.numbers(list);
  }

  private numbers(list: ArrayLike<number>): void {
    this.header(NUMBERS, list.length);
    for (let i = 0; i < list.length; i++) this.number(list[i]);
  }

  private text(text: string, term: string): void {
    this.reserve(text.length, term);
    this.header(TEXT, text.length);
    for (let i = 0; i < text.length; i++) {
      if (this.used === SCRATCH_UNITS) this.flush();
      this.units[this.used++] = text.charCodeAt(i);
    }
  }

  private header(tag: number, count: number): void {
    if (this.used + 3 > SCRATCH_UNITS) this.flush();
    const { units, used } = this;
    units[used] = tag;
    units[used + 1] = count >>> 16;
    units[used + 2] = count & 0xffff;
    this.used = used + 3;
  }

  // Unrolled, because a sheet's first burst of calls runs before the compiler has warmed to this code.
  private number(x: number): void {
    if (this.used + 4 > SCRATCH_UNITS) this.flush();
    const { units, used } = this;
    double[0] = x;
    units[used] = quarters[0];
    units[used + 1] = quarters[1];
    units[used + 2] = quarters[2];
    units[used + 3] = quarters[3];
    this.used = used + 4;
  }

  private unit(unit: number): void {
    if (this.used === SCRATCH_UNITS) this.flush();
    this.units[this.used++] = unit;
  }

  private flush(): void {
    this.units.length = this.used;
    this.pieces.push(String.fromCharCode.apply(null, this.units));
    this.used = 0;
  }

  private reserve(units: number, term: string): void {
    this.room -= units;
    if (this.room >= 0) return;
    throw new PricingError(term, `is too large. The input of one call is limited to ${MAX_INPUT_MEGABYTES} MB.`);
  }

  private refuse(type: string, term: string): never {
    throw new PricingError(term, `has a value of type ${type}, but must be made of numbers, text and lists.`);
  }
}

class Reader {
  private at = 0;
  private lastKeys: readonly string[] = [];

  constructor(private readonly units: string) {}

  read(): unknown {
    const tag = this.unit();
    if (tag < NUMBER) return CONSTANTS[tag];
    if (tag === NUMBER) return this.number();
    if (tag === LIKE_LAST) return this.record(this.lastKeys);
    const count = this.unit() * 0x10000 + this.unit();
    if (tag === TEXT) return this.units.slice(this.at, (this.at += count));
    if (tag === TYPED) return new TYPED_ARRAYS[count](this.read() as number[]);
    const list: unknown[] = [];
    if (tag === NUMBERS) for (let i = 0; i < count; i++) list.push(this.number());
    else for (let i = 0; i < count; i++) list.push(this.read());
    return tag === RECORD ? this.record((this.lastKeys = list as string[])) : list;
  }

  private record(keys: readonly string[]): object {
    let record: Record<string, unknown> = {};
    for (const key of keys) {
      // Assigning to __proto__ would set the prototype, and so hide the key from validation.
      if (key === "__proto__") record = { ...record, [key]: this.read() };
      else record[key] = this.read();
    }
    return record;
  }

  private number(): number {
    const { units, at } = this;
    quarters[0] = units.charCodeAt(at);
    quarters[1] = units.charCodeAt(at + 1);
    quarters[2] = units.charCodeAt(at + 2);
    quarters[3] = units.charCodeAt(at + 3);
    this.at = at + 4;
    return double[0];
  }

  private unit(): number {
    return this.units.charCodeAt(this.at++);
  }
}

export function pack<T>(value: T): Packed<T> {
  const writer = new Writer(false);
  writer.write(value, "result", 0);
  return writer.finish();
}

/** Packs what a caller passed. Throws a PricingError that names the term if it is too large or not plain data. */
export function packInput<Kind extends string, Input>(kind: Kind, input: Input): PackedInput<[Kind, Input]> {
  const writer = new Writer(true);
  writer.write([kind, input], "trade", 0);
  return { packed: writer.finish(), longestList: writer.longestList };
}

/** A new copy each time. */
export function unpack<T>(packed: Packed<T>): T {
  return new Reader(packed).read() as T;
}
