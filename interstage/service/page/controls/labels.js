// The page's own words for the places and keys that the service names.

import { entries, lineName } from "../entries/entries.js";
import { KEYS, PARTS } from "../entries/keys.js";
import { AMOUNTS, KEYWORDS } from "../entries/keywords.js";

const OTHERS = {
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
const FLAGS = { stops: "Add a stop log", machines: "Machines in the log" };
const ITEMS = { stations: "Station", machines: "Machine", failure_modes: "Failure mode", loops: "Loop" };

const labels = { ...OTHERS };
for (const table of [AMOUNTS, KEYWORDS, ...Object.values(KEYS)]) nameKeys(table);

/** Make these keys' labels known to messages. */
export function nameKeys(table) {
  for (const [key, { label }] of Object.entries(table)) labels[key] ??= label;
}

/** A message as the service gives it: pieces of text, and {key, written} wherever it names a key or a flag. */
export const worded = (pieces) => pieces.map((piece) => (piece.key ? named(piece) : piece)).join("");

function named({ key, written }) {
  const label = (written.startsWith("--") && FLAGS[key]) || labels[key];
  return label ? `“${label}”` : written;
}

/** Such as "Filler, MTTR" for the keys scenario, lines, 0, stations, 2, mttr. */
export function describe(keys) {
  const names = [];
  let [owner, part, label] = [entries, null, ""];
  keys.forEach((key, index) => {
    const list = keys[index - 1];
    owner = owner?.[key];
    if (typeof key === "number") {
      if (list === "lines" && entries.scenario.lines.length > 1) names.push(lineName(owner));
      else if (list in ITEMS || list === "what_if") names.push(owner?.name ?? `${ITEMS[list]} ${key + 1}`);
      if (list in PARTS || list === "what_if") label = "";
      return;
    }
    label = KEYS[part]?.[key]?.label ?? (index === 0 || key in OTHERS ? labels[key] : null) ?? label;
    part = PARTS[key];
  });
  return [...names, label].filter(Boolean).join(", ");
}
