/** Input that cannot be priced. The message names the term, the rule and the value. */
export class PricingError extends Error {
  override readonly name = "PricingError";

  /**
   * @param term the term at fault
   * @param problem the rule and the value; the message is `term: problem`
   */
  constructor(
    readonly term: string,
    readonly problem: string,
  ) {
    super(`${term}: ${problem}`);
  }
}

/** Loads code that the add-in fetches only when it is needed. In a worker that may throw before it gives a promise. */
export async function fetchLater<Code>(load: () => Promise<Code>): Promise<Code> {
  try {
    return await load();
  } catch (cause) {
    const cure = "Check the connection, and calculate the cell again.";
    throw new Error(`part of the add-in could not be fetched. ${cure}`, { cause });
  }
}

const LONGEST_QUOTE = 40;

/** A value as a message quotes it: short, and with text told apart from numbers. */
export function show(value: unknown): string {
  if (typeof value === "number") return String(Number(value.toPrecision(10)));
  if (typeof value === "string") {
    return `"${value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value}"`;
  }
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (value === undefined || value === null) return "empty";
  return typeof value === "boolean" ? String(value) : `of type ${typeof value}`;
}

export function rounded(x: number, digits = 6): string {
  return show(Number(x.toPrecision(digits)));
}

/** With commas between the thousands. */
export function counted(count: number): string {
  return count.toLocaleString("en-US");
}

export function percent(x: number, digits?: number): string {
  return `${rounded(100 * x, digits)}%`;
}

/** "a, b or c". */
export function listOr(words: readonly string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${words[words.length - 1]}`;
}
