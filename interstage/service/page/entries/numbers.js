// Numbers as people type them: "$60", "1,200", "0,5", "1 200 €/m", "40k".
// An entry holds the plain form that the service takes. Text that needs the user's word is held as {typed: text}.
//
// Only one form has two readings: a single mark before three digits, "1,200". It is read as the browser's
// language writes numbers, and the cell then shows how. The user is asked instead if they have also typed the other
// decimal mark, or if the reading would be a fraction padded with a zero ("1.200"), which few people write.

import { entries } from "./entries.js";

const SHOWN_DIGITS = 6;
const MONEY = "[$€£¥₹₩]|\\b(?:USD|EUR|GBP|CHF|JPY|CNY|INR|KRW|CAD|AUD|PLN|BRL|SEK)";
const CURRENCIES_OF_SIGN = {
  $: ["USD", "CAD", "AUD", "NZD", "MXN", "SGD"],
  "€": ["EUR"],
  "£": ["GBP"],
  "¥": ["JPY", "CNY"],
  "₹": ["INR"],
  "₩": ["KRW"],
};
const SPACED_DIGITS = "\\d{1,3}(?:[\\s'’]\\d{3})+(?!\\d)(?:[.,]\\d+)?"; // 1 200,5 or 1'200
const MARKED_DIGITS = "[.,]?\\d[\\d.,]*"; // 1,200.5
const TYPED_NUMBER = new RegExp(
  `^(?<currencyBefore>${MONEY})?\\s*` +
    `(?<sign>[-+]?)(?<digits>${SPACED_DIGITS}|${MARKED_DIGITS})(?<thousand>\\s*k\\b)?` +
    `(?:\\s*(?<currencyAfter>${MONEY.replace("\\b", "")}))?` +
    `(?<unit>[^\\d:].*)?$`,
  "iu",
);
// Well-formed digits, for each decimal mark. Groups of two are the Indian lakh and crore.
const FORMS = {
  ".": /^(\d*\.?\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?)$/,
  ",": /^(\d*,?\d*|[1-9]\d{0,2}(\.\d{3})+(,\d*)?)$/,
};

const browserMark = new Intl.NumberFormat(navigator.language).format(0.5).includes(",") ? "," : ".";
const decimalMark = () => entries.decimal ?? browserMark;

/**
 * What the text says: `value` for the service, with the `currency` and the decimal `mark` that it shows, if any.
 * Or else a `problem`, perhaps with the `readings` to choose from. What is no number is left for the service to refuse.
 */
export function parseNumber(text) {
  const parts = TYPED_NUMBER.exec(text.normalize("NFKC").trim())?.groups;
  if (!parts) return { value: text.trim() };

  const currency = (parts.currencyBefore ?? parts.currencyAfter)?.toUpperCase();
  const expected = entries.scenario.currency;
  if (currency && expected && !isSameCurrency(currency, expected.toUpperCase())) {
    return {
      problem: `is in ${currency}, but the currency is ${expected}. Convert it, or change the currency.`,
    };
  }

  const digits = parts.digits.replace(/[\s'’]/g, "");
  const valueBy = (mark) => plainNumber({ ...parts, digits }, mark);
  const possibleMarks = Object.keys(FORMS).filter((mark) => FORMS[mark].test(digits));
  if (!possibleMarks.length) return { value: text.trim() };
  if (possibleMarks.length === 1) {
    const [mark] = possibleMarks;
    return { value: valueBy(mark), currency, mark };
  }

  const isPaddedFraction = digits.includes(decimalMark()) && digits.endsWith("0") && !entries.decimal;
  const mustAsk = valueBy(".") !== valueBy(",") && (isPaddedFraction || entries.mixed_marks);
  if (!mustAsk) return { value: valueBy(decimalMark()), currency };
  const readings = possibleMarks.map((mark) => ({ mark, value: valueBy(mark) }));
  return { problem: "can be read in two ways. Which is meant?", readings };
}

/** The number and its unit as the service takes them, if `mark` is the decimal mark. */
function plainNumber({ sign, digits, thousand, unit = "" }, mark) {
  const groupMark = mark === "." ? "," : ".";
  let number = sign + digits.replaceAll(groupMark, "").replace(",", ".");
  if (thousand) number += "e3";
  return `${Number(number)}${unit}`;
}

function isSameCurrency(a, b) {
  return a === b || CURRENCIES_OF_SIGN[a]?.includes(b) || CURRENCIES_OF_SIGN[b]?.includes(a);
}

/** The entry that holds this text. */
export const entryFor = (text) => parseNumber(text).value ?? { typed: text };

/** Learn from a finished entry: its currency, and whether the user writes decimals in both ways. */
export function learnFrom(text) {
  const { currency, mark } = parseNumber(text);
  if (currency) entries.scenario.currency ??= currency;
  if (mark && mark !== decimalMark()) entries.mixed_marks = true;
}

export function chooseDecimalMark(mark) {
  entries.decimal = mark;
  entries.mixed_marks = false;
}

/** An entry with the user's decimal mark. A long fraction is rounded, but the entry keeps every digit until edited. */
export function formatNumber(value, kind = "number") {
  if (value?.typed) return value.typed;
  let text = String(value ?? "");
  if (typeof value === "number") {
    if (kind === "share") return `${formatNumber(100 * value)}%`;
    const needsRounding = !Number.isInteger(value) && value < 10 ** SHOWN_DIGITS;
    if (needsRounding) text = String(rounded(value, SHOWN_DIGITS));
  }
  return text.replace(/(?<=^[-+]?\d+)\.(?=\d)/, decimalMark());
}

/** Round to this many significant digits. */
export const rounded = (number, digits) => Number(number.toPrecision(digits));
