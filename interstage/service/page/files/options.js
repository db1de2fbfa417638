// The keywords for reading a file that are typed, or chosen from a fixed list. In the form of `KEYS`.

import { element, labelled, select } from "../browser/dom.js";
import { nameKeys } from "../controls/labels.js";
import { LABEL_KINDS, files, inForce } from "./choices.js";

const FOR_ANY = {
  time_unit: {
    label: "Unit of all plain numbers",
    otherwise: "As the headers say",
    choices: { s: "Seconds", min: "Minutes", h: "Hours", d: "Days" },
  },
  decimal: {
    label: "Decimal mark",
    otherwise: "As the numbers show",
    choices: { point: "Point: 1.5", comma: "Comma: 1,5" },
  },
  encoding: { label: "Text encoding", otherwise: "such as cp1252" },
};

const FOR_A_LOG = {
  shifts: { label: "Shifts", otherwise: "Mon-Fri 06:00-22:00" },
  scheduled_time: { label: "Scheduled time", otherwise: "160 h, stops included" },
  run_time: { label: "Running time", otherwise: "140 h, net of stops" },
  modes: {
    label: "Reasons as failure modes",
    otherwise: "No: all stops together",
    choices: Object.fromEntries(
      [1, 2, 3, 5, 8].map((n) => [n, `The ${n > 1 ? `${n} ` : ""}largest, and the rest`]),
    ),
  },
  date_order: {
    label: "Order of dates",
    otherwise: "As the dates show",
    choices: { dmy: "Day first", mdy: "Month first", ymd: "Year first" },
  },
  rows: {
    label: "A row of the log is",
    otherwise: "As the log shows",
    choices: {
      stops: "A stop",
      repeated: "Part of a stop",
      totals: "A total of stops",
      states: "A machine's state",
    },
  },
};

/** Those that most logs need, which stay in view. */
export const USUAL = ["shifts", "scheduled_time", "run_time", "modes"];

const OPTIONS = { ...FOR_ANY, ...FOR_A_LOG };

nameKeys(OPTIONS);
nameKeys({
  column: { label: "Columns" },
  sheet: { label: "Sheet of the stations" },
  stops_sheet: { label: "Sheet of the log" },
  ...Object.fromEntries(Object.entries(LABEL_KINDS).map(([key, label]) => [key, { label }])),
  machine: { label: "Machines in the log" },
});

export const rareOptions = () =>
  Object.keys(files.log ? OPTIONS : FOR_ANY).filter((key) => !USUAL.includes(key));

/** `apply` takes the keywords of a choice. `option` may describe a keyword that has no entry here. */
export function optionField(key, apply, option = OPTIONS[key]) {
  const { label, otherwise, choices } = option;
  const given = key === "sheet" ? files.choices.sheet : inForce(key);
  const value = typeof given === "object" ? JSON.stringify(given) : String(given ?? "");
  const role = { "data-role": `option ${key}` };
  const take = (chosen) => apply({ [key]: chosen });
  if (choices) {
    const options = Object.entries({ ...(value && { [value]: value }), ...choices });
    return labelled(label, select([["", otherwise], ...options], value, take, role));
  }
  const onchange = ({ target }) => take(target.value.trim());
  return labelled(
    label,
    element("input", { value, placeholder: otherwise, onchange, autocomplete: "off", ...role }),
  );
}

export const isOption = (key) => key in OPTIONS;
