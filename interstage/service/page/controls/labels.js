// The page's own words for the places and keys that the service names.

import { entries, lineName } from "../entries/entries.js";
import { KEYS, PARTS } from "../entries/keys.js";
import { AMOUNTS, KEYWORDS } from "../entries/keywords.js";

const OTHER_LABELS = {
  profit: "Most profit",
  economics: "Costs and earnings",
  buffer_defaults: "Every buffer",
  what_if: "What-ifs",
  add_machine: "One more machine",
  capital: "What it costs",
  crews: "Crews",
  failure_modes: "Failure modes",
};
// Where a flag is not the scenario key of the same name.
const FLAG_LABELS = { stops: "Add a stop log", machines: "Machines in the log" };
const ITEM_NOUNS = { stations: "Station", machines: "Machine", failure_modes: "Failure mode", loops: "Loop" };

const labels = { ...OTHER_LABELS };
for (const table of [AMOUNTS, KEYWORDS, ...Object.values(KEYS)]) nameKeys(table);

/** Make these keys' labels known to messages. */
export function nameKeys(table) {
  for (const [key, { label }] of Object.entries(table)) labels[key] ??= label;
}

/** The text of a message, which the service gives as strings and as {key, written} where it names a key or a flag. */
export const messageText = (pieces) => pieces.map(pieceText).join("");

/** A plain text, with the page's label in place of each flag that it names. */
export function withLabelsForFlags(text) {
  const label = (written, flag) => pieceText({ key: flag.replaceAll("-", "_"), written });
  return text.replace(/(?<= )--([a-z][a-z-]*)/g, label);
}

function pieceText(piece) {
  if (!piece.key) return piece;
  let label = labels[piece.key];
  if (piece.written.startsWith("--")) label = FLAG_LABELS[piece.key] ?? label;
  if (!label) return piece.written;
  return `“${label}”`;
}

/** Name a place for the user: "Filler, MTTR" for the keys scenario, lines, 0, stations, 2, mttr. */
export function describePlace(keys) {
  const itemNames = [];
  let entry = entries;
  let part = null; // of the scenario, to which the next key belongs
  let label = ""; // of the last key that has one
  for (const [index, key] of keys.entries()) {
    entry = entry?.[key];
    if (typeof key === "number") {
      const list = keys[index - 1];
      itemNames.push(itemName(list, key, entry));
      if (list in PARTS || list === "what_if") label = ""; // The item's name says more than its list's label.
    } else {
      let ownLabel = KEYS[part]?.[key]?.label;
      if (index === 0 || key in OTHER_LABELS) ownLabel ??= labels[key];
      label = ownLabel ?? label;
      part = PARTS[key];
    }
  }
  return [...itemNames, label].filter(Boolean).join(", ");
}

/** The name of an item in a list, or "" if it needs none. */
function itemName(list, index, item) {
  if (list === "lines" && entries.scenario.lines.length > 1) return lineName(item);
  if (list in ITEM_NOUNS || list === "what_if") return item?.name ?? `${ITEM_NOUNS[list]} ${index + 1}`;
  return "";
}
