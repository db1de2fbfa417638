// The controls for the keywords for reading a file. The library's options models declare them.

import { element, labelled, select } from "../browser/dom.js";
import { nameKeys } from "../controls/labels.js";
import { CONTROLS } from "../entries/keywords.js";
import { LABEL_KINDS, files, inForce } from "./choices.js";

const OPTIONS = { ...CONTROLS["any file"], ...CONTROLS["usual log"], ...CONTROLS["rare log"] };

/** The keywords that most logs need, which stay in view. */
export const USUAL = Object.keys(CONTROLS["usual log"]);

nameKeys(OPTIONS);
// Messages name these flags too, which the panel offers in lists of their own.
nameKeys({
  column: { label: "Columns" },
  sheet: { label: "Sheet of the stations" },
  stops_sheet: { label: "Sheet of the log" },
  machine: { label: "Machines in the log" },
});
for (const [key, label] of Object.entries(LABEL_KINDS)) nameKeys({ [key]: { label } });

export const isOption = (key) => key in OPTIONS;

/** The keywords that are folded away, of those that apply to the files in hand. */
export function rareOptions() {
  const keys = Object.keys(CONTROLS["any file"]);
  if (files.log) keys.push(...Object.keys(CONTROLS["rare log"]));
  return keys;
}

/** The control for a keyword. `apply` takes the keywords of a choice. `option` may describe one that has no entry. */
export function optionField(key, apply, option = OPTIONS[key]) {
  const { label, otherwise, choices } = option;
  const value = valueAsText(key);
  const role = { "data-role": `option ${key}` };
  const take = (chosen) => apply({ [key]: chosen });
  if (choices) {
    // Saved choices may hold a value that the list does not offer.
    const offered = {};
    if (value) offered[value] = value;
    Object.assign(offered, choices);
    return labelled(label, select([["", otherwise], ...Object.entries(offered)], value, take, role));
  }
  const onchange = ({ target }) => take(target.value.trim());
  return labelled(
    label,
    element("input", { value, placeholder: otherwise, onchange, autocomplete: "off", ...role }),
  );
}

function valueAsText(key) {
  // The saved choices in force may name a `sheet` for the log, which is not the sheet of the stations.
  let given = files.choices.sheet;
  if (key !== "sheet") given = inForce(key);
  if (typeof given === "object") return JSON.stringify(given);
  return String(given ?? "");
}
