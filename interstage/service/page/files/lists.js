// The lists on which a file is sorted: a log's machines onto stations, its labels by kind, and columns onto fields.
// Each takes the service's survey of the file, and `apply`, which reads the files again with further keywords.

import { counted, element, select } from "../browser/dom.js";
import { entries } from "../entries/entries.js";
import { rounded } from "../entries/numbers.js";
import { LABEL_KINDS, columnChoice, files } from "./choices.js";

const TIME_UNITS = ["s", "min", "h", "d"];
const UNIT_FAMILIES = [TIME_UNITS, TIME_UNITS.map((unit) => `/${unit}`), ["m", "ft"]];

const countedWithCommas = (count, noun) => counted(count, noun, count.toLocaleString("en"));
const listOf = (items) => element("ul", { class: "matches" }, items);
const nameAttributes = (words) => ({ "aria-label": words, "data-role": words });

/** One row of a list. `about` is its small print. */
function listItem(name, about, controls) {
  const words = element("span", {}, name, element("small", { title: about }, about));
  return element("li", {}, words, controls);
}

/** The station that a machine of the log goes to: "" if it is left out, and undefined if nothing says. */
const stationOf = (name) =>
  files.choices.machines?.[name] ?? files.told.matched?.[name] ?? files.made?.log?.machines?.[name];

export const isUnmatched = ({ name, stops }) => stops > 0 && stationOf(name) === undefined;

export function machineList({ machines }, apply) {
  const stations = entries.scenario.lines.flatMap((line) => line.stations);
  const targets = stations.flatMap((station) => [station, ...(station.machines ?? [])]);
  const targetNames = [...new Set(targets.map(({ name }) => name))].filter(Boolean);
  return listOf(machines.map((machine) => machineItem(machine, targetNames, apply)));
}

function machineItem(machine, targetNames, apply) {
  const { name, stops } = machine;
  const chosen = stationOf(name);
  const options = [["", "Leave it out"], ...targetNames.map((target) => [target, target])];
  if (chosen === undefined) options.unshift([undefined, "Choose a station"]);
  const choose = (target) => apply({ machines: { [name]: target } });
  const control = select(options, chosen, choose, nameAttributes(`Station of ${name}`));
  const item = listItem(name, countedWithCommas(stops, "stop"), control);
  if (isUnmatched(machine)) item.classList.add("open");
  return item;
}

export function labelList({ labels }, apply) {
  return listOf(labels.map((label) => labelItem(label, apply)));
}

function labelItem({ text, column, kind, rows, share }, apply) {
  const options = Object.entries(LABEL_KINDS);
  if (!(kind in LABEL_KINDS)) options.unshift([kind, "No stop"]);
  const choose = (chosen) => {
    if (chosen in LABEL_KINDS) apply({ [chosen]: [text] });
  };
  const facts = [column, countedWithCommas(rows, "row")];
  if (share > 0) facts.push(`${rounded(100 * share, 2)}% of downtime`);
  const about = facts.filter(Boolean).join(" · ");
  return listItem(text, about, select(options, kind, choose, nameAttributes(`Kind of ${text}`)));
}

/** The list of a file's columns. `prefix` is "" for the sheet and `LOG_PREFIX` for the log. */
export function columnList({ columns, fields }, prefix, apply) {
  const fieldsByLabel = Object.entries(fields).sort(([, a], [, b]) => a.localeCompare(b));
  const options = [[null, "Not used"], ...fieldsByLabel];
  return listOf(columns.map((column) => columnItem(column, options, prefix, apply)));
}

function columnItem(column, fieldOptions, prefix, apply) {
  const { letter, header, field, unit, examples } = column;
  const name = header || `Column ${letter}`;
  const file = prefix ? "log" : "sheet";
  const chooseField = (chosen) => apply(columnChoice(prefix, column, chosen));
  const controls = [
    select(fieldOptions, field, chooseField, nameAttributes(`Meaning of ${name} in the ${file}`)),
  ];
  const family = UNIT_FAMILIES.find((units) => units.includes(unit));
  if (family) {
    const unitOptions = family.map((each) => [each, each]);
    const chooseUnit = (chosen) => apply(columnChoice(prefix, column, field, chosen));
    controls.push(select(unitOptions, unit, chooseUnit, nameAttributes(`Unit of ${name} in the ${file}`)));
  }
  return listItem(name, examples.join(" · "), controls);
}
