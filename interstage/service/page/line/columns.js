// The columns of the station table. `of` lists the kinds of row that have the key; a `spare` column shows when used.

const STOPS = ["station", "machines", "failure_modes"];
const SPEED = ["station", "machines"];

export const COLUMNS = [
  { key: "name", title: "Station", of: STOPS },
  { key: "rate", title: "Speed", unit: (time) => `per ${time}`, of: SPEED },
  { key: "cycle_time", title: "Cycle time", unit: (time) => time, of: SPEED },
  { key: "mttf", title: "MTBF", unit: (time) => time, of: STOPS },
  { key: "availability", title: "Availability", unit: () => "or MTBF", of: STOPS, spare: true },
  { key: "mttr", title: "MTTR", unit: (time) => time, of: STOPS },
  { key: "count", title: "Machines", unit: () => "in parallel", of: ["station"], otherwise: 1 },
  buffer("size", "Buffer after", "places now", { otherwise: 0 }),
  buffer("min", "Smallest", "places", { spare: true }),
  buffer("max", "Largest", "places that fit"),
  buffer("step", "Step", "places", { spare: true }),
  buffer("cost", "Cost", "of a place"),
  buffer("fixed_cost", "Fixed cost", "to enlarge", { spare: true }),
  buffer("holding_cost", "Holding cost", "a year", { spare: true }),
];

function buffer(own, title, unit, more) {
  return { key: `buffer.${own}`, own, title, unit: () => unit, of: ["station"], ...more };
}

/** Whether the row has this cell. What its listed machines or failure modes give, it does not. */
export function applies(column, { kind, part, last }) {
  if (!column.of.includes(kind)) return false;
  if (column.own || column.key === "name") return !(column.own && last);
  return !part.machines?.length && !(part.failure_modes?.length && column.of === STOPS);
}

/** In words, the keys of a row that have no column. */
export function kept(part) {
  const names = { repair: "stop lengths", processing: "processing", on_failure: "after a stop" };
  return Object.keys(names)
    .filter((key) => part[key])
    .map((key) => `${names[key]}: ${shape(part[key])}`)
    .join("; ");
}

function shape(written) {
  if (typeof written === "string") return written;
  const [[name, value]] = Object.entries(written);
  return name === "samples" ? `${value.length} observed` : `${name} ${+value.toPrecision(3)}`;
}
