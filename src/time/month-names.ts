// The words in a date. They come from Intl: a date library with locales would outweigh the whole worker.

/** Where two languages give one word to different months, the earlier wins. */
const LANGUAGES = "en de de-AT fr es it nl pt pl cs sv da nb fi hu ro tr el ru uk id".split(" ");
/** The filling of "2nd of May", "2 de mayo", "2 maja 2024 r." and their like. */
const FILLER = /^(?:st|nd|rd|th|of|de|del|den|er|feira|r|г|р|tues|thur|thurs)$/;
const SHORTEST_ABBREVIATION = 3;

/** In lower case, without accents. */
export function plain(text: string): string {
  return text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "");
}

interface Vocabulary {
  readonly months: Map<string, number>;
  readonly weekdays: Set<string>;
}

const vocabularies = new Map<string, Vocabulary>();

function wordsFor(language: string, options: Intl.DateTimeFormatOptions, dates: readonly number[]): string[] {
  const format = new Intl.DateTimeFormat(language, { ...options, timeZone: "UTC" });
  const part = options.weekday ? "weekday" : "month";
  const word = (date: number) => format.formatToParts(date).find(({ type }) => type === part)?.value ?? "";
  return dates.map((date) => /\p{L}+/u.exec(plain(word(date)))?.[0] ?? "");
}

/** A language is loaded only when those before it lack a word. */
function vocabularyOf(language: string): Vocabulary {
  const known = vocabularies.get(language);
  if (known) return known;
  const found: Vocabulary = { months: new Map([["mrz", 3]]), weekdays: new Set() };
  const months = Array.from({ length: 12 }, (_, m) => Date.UTC(2001, m));
  const week = Array.from({ length: 7 }, (_, d) => Date.UTC(2001, 0, d + 1));
  for (const length of ["long", "short"] as const) {
    // Beside a day, Slavic languages, Greek and Finnish decline the month.
    for (const day of [undefined, "numeric"] as const) {
      wordsFor(language, { month: length, day }, months).forEach((word, m) => found.months.set(word, m + 1));
    }
    for (const word of wordsFor(language, { weekday: length }, week)) found.weekdays.add(word);
  }
  vocabularies.set(language, found);
  return found;
}

/** A month's name, or a start of one that fits no other month of its language, as "Juill" and "Sept". */
function monthNumber(word: string): number | undefined {
  for (const language of LANGUAGES) {
    const { months } = vocabularyOf(language);
    if (months.has(word)) return months.get(word);
    if (word.length <= SHORTEST_ABBREVIATION) continue;
    const begun = new Set([...months].flatMap(([name, month]) => (name.startsWith(word) ? month : [])));
    if (begun.size === 1) return [...begun][0];
  }
  return undefined;
}

const isWeekday = (word: string) => LANGUAGES.some((language) => vocabularyOf(language).weekdays.has(word));

/**
 * The month that a date's words name, from 1. It is 0 if they say nothing, as weekdays do, and undefined if one of them
 * has no place in a date.
 * @param words as `plain` gives them
 * @param isWanted false where the date has its month as a number, so that "mar" is a Tuesday
 */
export function monthIn(words: readonly string[], isWanted: boolean): number | undefined {
  const telling = words.filter((word) => !FILLER.test(word));
  for (let i = telling.length - 1; isWanted && i >= 0; i--) {
    const month = monthNumber(telling[i]);
    if (month) return telling.every((word, k) => k === i || isWeekday(word)) ? month : undefined;
  }
  return telling.every(isWeekday) ? 0 : undefined;
}
