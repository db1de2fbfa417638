// The rows and columns of the station table. Any key that holds a number can be a column.

import { entries, linePlace, shownLine, valueAt } from "../entries/entries.js";
import { KEYS, NUMBERS, PARTS } from "../entries/keys.js";

const ALWAYS = [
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
const WHEN_USED = ["availability", "every"]; // They stand for the MTBF, whose cell would else look forgotten.
const ORDER = ALWAYS.flatMap((path) => (path === "mttf" ? [path, ...WHEN_USED] : path));
// What listed machines or failure modes give, the row above them does not.
const OF_MODES = ["mttf", "mtbf", "availability", "every", "mttr"];
const OF_MACHINES = [...OF_MODES, "rate", "cycle_time", "count"];

const columnsOf = (part, prefix) =>
  Object.entries(KEYS[part]).map(([key, entry]) => ({ ...entry, key, path: prefix + key, own: !prefix }));

/** Every key of a station and of its buffer. */
export const ALL_KEYS = [...columnsOf("station", ""), ...columnsOf("buffer", "buffer.")].filter(
  ({ path }) => path !== "mtbf",
);

export const OPTIONAL = ALL_KEYS.filter(({ path, kind }) => NUMBERS.includes(kind) && !ALWAYS.includes(path));

export function shownColumns() {
  const used = (path) => rows().some((row) => valueAt(`${row.place}.${path}`) !== undefined);
  const wanted = ({ path }) =>
    ALWAYS.includes(path) || entries.columns?.includes(path) || (WHEN_USED.includes(path) && used(path));
  const rank = ({ path }) => (ORDER.includes(path) ? ORDER.indexOf(path) : ORDER.length);
  return ALL_KEYS.filter(wanted).sort((a, b) => rank(a) - rank(b));
}

/** Each station, and below it its listed machines and failure modes. `kind` is the part of the scenario. */
export function rows() {
  const { stations } = shownLine();
  return stations.flatMap((part, index) => {
    const place = `${linePlace()}.stations.${index}`;
    return withListed({
      kind: "station",
      part,
      index,
      place,
      last: part === stations.at(-1),
      path: part.name,
    });
  });
}

function withListed(parent) {
  const below = ["machines", "failure_modes"].flatMap((list) =>
    (parent.part[list] ?? []).flatMap((part, index) =>
      withListed({ kind: PARTS[list], part, index, place: `${parent.place}.${list}.${index}`, parent, list }),
    ),
  );
  return [parent, ...below];
}

/** Whether the row has this key. */
export function applies({ key, own }, { kind, part, last }) {
  if (!own) return kind === "station" && !last;
  if (part.machines?.length && OF_MACHINES.includes(key)) return false;
  return key in KEYS[kind] && !(part.failure_modes?.length && OF_MODES.includes(key));
}

/** What holds while the row leaves this key empty. */
export function otherwise({ key, own, otherwise: usual, kind }, row) {
  if (!own) return entries.scenario.buffer_defaults?.[key] ?? usual;
  if (row.parent && ["shape", "crew"].includes(kind)) return `As its ${row.parent.kind}`;
  return usual;
}
