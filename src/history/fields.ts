// The words that vendors and brokers put at the head of a column.
import type { Cell } from "../text/grid.js";
import { plain } from "../time/month-names.js";

/** Each in lower case, without accents, spaces or punctuation. */
const WORDS = {
  adjusted: `adjclose adjustedclose closeadj closeadjusted adjusted adj adjprice adjustedprice adjclosingprice adjcloseprice
    adjustedclosingprice adjustedcloseprice totalreturnindex totreturnindexgrossdvds totreturnindexnetdvds adjschluss
    adjschlusskurs bereinigterschlusskurs schlusskursbereinigt clotureajustee coursajuste coursdeclotureajuste
    cierreajustado cierreajus chiusuraaggiustata chiusuraagg fechamentoajustado 調整後終値`,
  close: `close closing closelast closeprice pxlast pxclose tradeclose officialclose schluss schlusskurs cloture clot
    fermeture coursdecloture cierre chiusura fechamento slot slotkoers zamkniecie kurszamkniecia slutkurs stangning
    sluttkurs lukkekurs kapanıs закрытие 終値 收盘 收盘价 종가`,
  last: `last lasttrade lasttraded ltp trdprc1 settle settlement pxsettle zuletzt letzter letzterkurs dernier derniercours
    ultimo ultimoprecio laatste ostatnio senaste sımdı simdi`,
  price: `price prices prc dlyprc mthprc prccd nav value obsvalue mid pxmid kurs preis cours prix precio prezzo preco koers
    cena цена`,
  bid: "bid pxbid geld",
  return: "return returns ret dlyret mthret totalreturn logreturn dailyreturn rendite rendement rentabilidad",
  open: `open opening pxopen first erster eroffnung eroffnungskurs eroeffnung ouverture ouv premier apertura abertura
    otwarcie oppning acılıs открытие откр 始値 开盘 开盘价 시가`,
  high: `high pxhigh highest max maximum hoch hochstkurs tageshoch haut plushaut maximo massimo maxima hoog najwyzszy maks
    hogsta yuksek макс 高値 最高 最高价 고가`,
  low: `low pxlow lowest min minimum tief tiefstkurs tagestief bas plusbas minimo minima laag najnizszy lagsta dusuk мин
    安値 最低 最低价 저가`,
  volume: `volume volumes pxvolume volumen volumi wolumen volym umsatz stuecke stucke stuck turnover obrot tickvol
    tickvolume totalvolume openinterest openint marketcap объем 出来高 成交量 거래량`,
  other: `vol ask pxask offer brief change changepercent pctchange chg chgpct1d net var variation variacion variazione
    veranderung zmiana dividend dividends dividendamount div divcash split splits stocksplits splitcoefficient splitfactor
    splitratio exdividend capitalgains vwap average avg spread trades count transactions shares shrout cfacpr cfacshr retx
    prevclose previousclose vortag unadjustedclose adjopen adjhigh adjlow adjvolume currency`,
};

export type Field = keyof typeof WORDS;
/** The fields that can stand for an asset, best first. */
export const PRICE_FIELDS: readonly Field[] = ["adjusted", "close", "last", "price", "bid"];

const FIELDS = new Map(
  Object.entries(WORDS).flatMap(([field, words]) => words.split(/\s+/).map((word) => [plain(word), field as Field])),
);
/** Longer text is a sentence. */
const LONGEST_HEADING = 120;

const DATE =
  /(^| )(dates?|datum|data|fecha|day|tag|jour|week|month|year|period|time|datetime|timestamp|unix|caldt|dlycaldt|datadate|as of|snapped at|дата|日付|日期)$|^date /;
/** Those that name an asset come before those that only tell assets apart. */
const NAME = /^(ticker|symbol|tic|ric|security|securities|instrument|asset|stock|pair|name|simbolo|valeur|walor)s?$/;
const KEY = /^(permno|gvkey|isin|cusip|sedol|figi|wkn|code|id|key|secid|series id|ts code|stock code|security id)$/;

function wordsOf(heading: Cell): string[] {
  if (typeof heading !== "string" || heading.length > LONGEST_HEADING) return [];
  return plain(heading).match(/[\p{L}\p{N}]+/gu) ?? [];
}

export const isDateHeading = (heading: Cell) => DATE.test(wordsOf(heading).join(" "));
export const isNameHeading = (heading: Cell) => NAME.test(wordsOf(heading).join(" "));
export const isKeyHeading = (heading: Cell) => isNameHeading(heading) || KEY.test(wordsOf(heading).join(" "));

function lookUp(words: readonly string[]): Field | undefined {
  return FIELDS.get(words.join("")) ?? FIELDS.get(words.filter((word) => word !== "price" && word !== "tr").join(""));
}

/** The field that a whole heading names, as "Adj Close**", "<CLOSE>", "4. close" and "Close (USD)" do. */
export function fieldOf(heading: Cell): Field | undefined {
  if (typeof heading !== "string" || heading.length > LONGEST_HEADING) return undefined;
  // Yahoo's page runs each heading into its explanation.
  const bare = heading.replace(/^\d[a-z]?\. |\([^()]*\)$| (adjusted )?close price adjusted.*/gi, "");
  return lookUp(wordsOf(bare));
}

/** The asset and the field in a heading such as "AAPL.Open", "Close_AAPL" or "('Close', 'AAPL')". */
export function splitHeading(heading: string): { asset: string; field: Field } | undefined {
  const words = heading.length > LONGEST_HEADING ? [] : [...heading.matchAll(/[\p{L}\p{N}]+/gu)];
  const fieldIn = (part: readonly RegExpExecArray[]) => FIELDS.get(part.map(([word]) => plain(word)).join(""));
  const trimmed = (text: string) => text.replace(/^[\s._:,'"()|/-]+|[\s._:,'"()|/-]+$/g, "");
  for (let length = words.length - 1; length > 0; length--) {
    const [head, tail] = [words.slice(0, length), words.slice(-length)];
    const [after, before] = [fieldIn(tail), fieldIn(head)];
    if (after) return { asset: trimmed(heading.slice(0, tail[0].index)), field: after };
    const { index, 0: word } = head[length - 1];
    if (before) return { asset: trimmed(heading.slice(index + word.length)), field: before };
  }
  return undefined;
}
