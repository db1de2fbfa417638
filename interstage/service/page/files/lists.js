// The lists on which a file is sorted: a log's machines onto stations, its labels by kind, and columns onto fields.
// Each takes the service's survey of the file, and `apply`, which reads the files again with further keywords.

import { element, select } from "../browser/dom.js";
import { entries } from "../entries/entries.js";
import { LABEL_KINDS, columnChoice, files } from "./choices.js";

const TIMES = ["s", "min", "h", "d"];
const UNITS = [TIMES, TIMES.map((unit) => `/${unit}`), ["m", "ft"]];

const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** `open` marks an entry that nobody has settled. */
function item(name, about, open, ...controls) {
  const words = element("span", {}, name, element("small", { title: about }, about));
  return element("li", { class: open && "open" }, words, controls);
}

const matches = (items) => element("ul", { class: "matches" }, items);
const named = (words) => ({ "aria-label": words, "data-role": words });

/** "" if it is left out, and undefined if nothing says where it goes. */
const stationOf = (name) =>
  files.choices.machines?.[name] ?? files.told.matched?.[name] ?? files.made?.log?.machines?.[name];

export const isUnmatched = ({ name, stops }) => stops > 0 && stationOf(name) === undefined;

export function machineList({ machines }, apply) {
  const stations = entries.scenario.lines.flatMap((line) => line.stations);
  const names = new Set(stations.flatMap((each) => [each, ...(each.machines ?? [])]).map(({ name }) => name));
  const options = [["", "Leave it out"], ...[...names].filter(Boolean).map((name) => [name, name])];
  return matches(
    machines.map((machine) => {
      const { name, stops } = machine;
      const chosen = stationOf(name);
      const offered = chosen === undefined ? [[undefined, "Choose a station"], ...options] : options;
      const choose = (to) => apply({ machines: { [name]: to } });
      const control = select(offered, chosen, choose, named(`Station of ${name}`));
      return item(name, counted(stops, "stop"), isUnmatched(machine), control);
    }),
  );
}

export function labelList({ labels }, apply) {
  return matches(
    labels.map(({ text, column, kind, rows, share }) => {
      const options = Object.entries(
        kind in LABEL_KINDS ? LABEL_KINDS : { [kind]: "No stop", ...LABEL_KINDS },
      );
      const choose = (chosen) => chosen in LABEL_KINDS && apply({ [chosen]: [text] });
      const part = share > 0 && `${+(100 * share).toPrecision(2)}% of downtime`;
      const about = [column, counted(rows, "row"), part].filter(Boolean).join(" · ");
      return item(text, about, false, select(options, kind, choose, named(`Kind of ${text}`)));
    }),
  );
}

/** `prefix` is "log." for the log's columns. */
export function columnList({ columns, fields }, prefix, apply) {
  const options = [[null, "Not used"], ...Object.entries(fields).sort(([, a], [, b]) => a.localeCompare(b))];
  return matches(
    columns.map((column) => {
      const { letter, header, field, unit, examples } = column;
      const name = header || `Column ${letter}`;
      const whose = `${name} in the ${prefix ? "log" : "sheet"}`;
      const choose = (chosen, inUnit) => apply(columnChoice(prefix, column, chosen, inUnit));
      const units = UNITS.find((family) => family.includes(unit))?.map((each) => [each, each]);
      return item(
        name,
        examples.join(" · "),
        false,
        select(options, field, choose, named(`Meaning of ${whose}`)),
        units && select(units, unit, (chosen) => choose(field, chosen), named(`Unit of ${whose}`)),
      );
    }),
  );
}
