// The rows and columns of the station table. Any key that holds a number can be a column.

import { entries, linePlace, shownLine, valueAt } from "../entries/entries.js";
import { KEYS, NUMBERS, PARTS } from "../entries/keys.js";

const ALWAYS_SHOWN = [
  "name",
  "rate",
  "cycle_time",
  "mttf",
  "mttr",
  "count",
  "buffer.size",
  "buffer.max",
  "buffer.cost",
];
// These stand for the MTBF, whose cell would look forgotten without them. They follow it in the table.
const SHOWN_WHEN_USED = ["availability", "every"];
const ORDER = ALWAYS_SHOWN.toSpliced(ALWAYS_SHOWN.indexOf("mttf") + 1, 0, ...SHOWN_WHEN_USED);
// What listed machines or failure modes give, the row above them does not.
const KEYS_OF_MODES = ["mttf", "mtbf", "availability", "every", "mttr"];
const KEYS_OF_MACHINES = [...KEYS_OF_MODES, "rate", "cycle_time", "count"];

/** A column is an entry of `KEYS` with its `key`, its `path` from the station, and whether it is the buffer's. */
function columnsOf(part, prefix) {
  const ofBuffer = part === "buffer";
  return Object.entries(KEYS[part]).map(([key, entry]) => ({ ...entry, key, path: prefix + key, ofBuffer }));
}

/** Every key of a station and of its buffer. */
export const ALL_COLUMNS = [...columnsOf("station", ""), ...columnsOf("buffer", "buffer.")].filter(
  ({ path }) => path !== "mtbf",
);

/** The columns that the user may add to the table. */
export const OPTIONAL_COLUMNS = ALL_COLUMNS.filter(
  ({ path, kind }) => NUMBERS.includes(kind) && !ALWAYS_SHOWN.includes(path),
);

export function shownColumns() {
  return ALL_COLUMNS.filter(isShown).sort((a, b) => rankOf(a) - rankOf(b));
}

function isShown({ path }) {
  if (ALWAYS_SHOWN.includes(path) || entries.columns?.includes(path)) return true;
  return (
    SHOWN_WHEN_USED.includes(path) && rows().some((row) => valueAt(`${row.place}.${path}`) !== undefined)
  );
}

function rankOf({ path }) {
  if (ORDER.includes(path)) return ORDER.indexOf(path);
  return ORDER.length;
}

/**
 * Each station, and below it its listed machines and failure modes. A row has:
 *   kind           "station", "machine" or "mode"
 *   part           its object in the scenario
 *   index, place   its position in its list, and its place among the entries
 *   isLast         for a station: whether it ends the line
 *   parent, list   for the others: the row that it belongs to, and the key of the list there
 */
export function rows() {
  const { stations } = shownLine();
  return stations.flatMap((part, index) => {
    const place = `${linePlace()}.stations.${index}`;
    return withListed({ kind: "station", part, index, place, isLast: part === stations.at(-1) });
  });
}

/** A row, followed by the rows of its machines and failure modes. */
function withListed(parent) {
  const found = [parent];
  for (const list of ["machines", "failure_modes"]) {
    for (const [index, part] of (parent.part[list] ?? []).entries()) {
      const place = `${parent.place}.${list}.${index}`;
      found.push(...withListed({ kind: PARTS[list], part, index, place, parent, list }));
    }
  }
  return found;
}

/** Whether a row has the key of this column. */
export function applies({ key, ofBuffer }, { kind, part, isLast }) {
  if (ofBuffer) return kind === "station" && !isLast;
  if (part.machines?.length && KEYS_OF_MACHINES.includes(key)) return false;
  if (part.failure_modes?.length && KEYS_OF_MODES.includes(key)) return false;
  return key in KEYS[kind];
}

/** What holds while a row leaves this column empty. */
export function valueWhenEmpty({ key, kind, ofBuffer, otherwise }, row) {
  if (ofBuffer) return entries.scenario.buffer_defaults?.[key] ?? otherwise;
  if (row.parent && ["shape", "crew"].includes(kind)) return `As its ${row.parent.kind}`;
  return otherwise;
}
