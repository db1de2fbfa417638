// Numbers as people type them: "$60", "1,200", "0,5", "1 200 €/m", "40k".
// An entry holds the plain form that the service takes. Text that cannot be settled is held as {typed: text}.
//
// Only one form has two readings: a single mark before three digits, "1,200". It is read as the browser's
// language writes numbers, and the cell then shows how. The user is asked instead if they have also typed the other
// decimal mark, or if the reading would be a fraction padded with a zero ("1.200"), which few people write.

import { entries } from "./entries.js";

const DIGITS = 6;
const MONEY = "[$€£¥₹₩]|\\b(?:USD|EUR|GBP|CHF|JPY|CNY|INR|KRW|CAD|AUD|PLN|BRL|SEK)";
const SIGNS = {
  $: ["USD", "CAD", "AUD", "NZD", "MXN", "SGD"],
  "€": ["EUR"],
  "£": ["GBP"],
  "¥": ["JPY", "CNY"],
  "₹": ["INR"],
  "₩": ["KRW"],
};
const TYPED = new RegExp(
  `^(?<before>${MONEY})?\\s*(?<sign>[-+]?)(?<digits>\\d{1,3}(?:[\\s'’]\\d{3})+(?!\\d)(?:[.,]\\d+)?|[.,]?\\d[\\d.,]*)` +
    `(?<thousand>\\s*k\\b)?(?:\\s*(?<after>${MONEY.replace("\\b", "")}))?(?<unit>[^\\d:].*)?$`,
  "iu",
);
// Well-formed digits, for each decimal mark. Groups of two are the Indian lakh and crore.
const FORMS = {
  ".": /^(\d*\.?\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?)$/,
  ",": /^(\d*,?\d*|[1-9]\d{0,2}(\.\d{3})+(,\d*)?)$/,
};

const browserMark = new Intl.NumberFormat(navigator.language).format(0.5).includes(",") ? "," : ".";
const mark = () => entries.decimal ?? browserMark;

/**
 * What the text says: `value` for the service, with the `currency` and the decimal `mark` that it shows, if any.
 * Or else a `doubt`, perhaps with the `readings` to choose from. What is no number is left for the service to refuse.
 */
export function read(text) {
  const parts = TYPED.exec(text.normalize("NFKC").trim())?.groups;
  if (!parts) return { value: text.trim() };
  const currency = (parts.before ?? parts.after)?.toUpperCase();
  const own = entries.scenario.currency;
  if (currency && own && !sameCurrency(currency, own.toUpperCase()))
    return { doubt: `is in ${currency}, but the currency is ${own}. Convert it, or change the currency.` };

  const digits = parts.digits.replace(/[\s'’]/g, "");
  const marks = Object.keys(FORMS).filter((each) => FORMS[each].test(digits));
  const by = (each) => {
    const plain = digits.replaceAll(each === "." ? "," : ".", "").replace(",", ".");
    return Number(`${parts.sign}${plain}${parts.thousand ? "e3" : ""}`) + (parts.unit ?? "");
  };
  if (!marks.length) return { value: text.trim() };
  if (marks.length === 1) return { value: by(marks[0]), currency, mark: marks[0] };
  const padded = digits.includes(mark()) && digits.endsWith("0") && !entries.decimal;
  if (by(".") === by(",") || !(padded || entries.mixed_marks)) return { value: by(mark()), currency };
  const readings = marks.map((each) => ({ mark: each, value: by(each) }));
  return { doubt: "can be read in two ways. Which is meant?", readings };
}

const sameCurrency = (a, b) => a === b || SIGNS[a]?.includes(b) || SIGNS[b]?.includes(a);

export const entryFor = (text) => read(text).value ?? { typed: text };

/** Learn from a finished entry: its currency, and whether the user writes decimals in both ways. */
export function learnFrom(text) {
  const found = read(text);
  if (found.currency) entries.scenario.currency ??= found.currency;
  if (found.mark && found.mark !== mark()) entries.mixed_marks = true;
}

export const settleMark = (chosen) => Object.assign(entries, { decimal: chosen, mixed_marks: false });

/** With the user's decimal mark. Long fractions are only shown rounded: the entry keeps every digit until edited. */
export function shown(value, kind = "number") {
  if (value?.typed) return value.typed;
  if (kind === "share" && typeof value === "number") return `${shown(100 * value)}%`;
  const long = typeof value === "number" && value % 1 && value < 10 ** DIGITS;
  return String(long ? +value.toPrecision(DIGITS) : (value ?? "")).replace(/(?<=^[-+]?\d+)\.(?=\d)/, mark());
}
