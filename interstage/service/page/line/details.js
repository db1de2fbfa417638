// All that a row of the table can hold besides its columns: a summary below it, which unfolds into fields.

import { button, element } from "../browser/dom.js";
import { field, hasField, inWords } from "../controls/fields.js";
import { reshape, valueAt } from "../entries/entries.js";
import { KEYS } from "../entries/keys.js";
import { ALL_COLUMNS, applies, valueWhenEmpty } from "./columns.js";
import { feedsField, linksInWords, takesFields } from "./links.js";
import { addFailureMode, addMachine, addStation } from "./structure.js";

const LINKS = ["takes", "to"];

/** The keys of a row that have a plain control, and are not among the table's `columns`. */
function foldedKeys(row, columns) {
  return ALL_COLUMNS.filter(
    (key) => hasField(key) && applies(key, row) && !columns.includes(key) && !LINKS.includes(key.path),
  );
}

/** What is set in a row's fold, in one line. */
export function rowSummary(row, columns) {
  const phrases = [];
  if (row.kind === "station") phrases.push(...linksInWords(row));
  for (const key of foldedKeys(row, columns)) {
    const value = valueAt(`${row.place}.${key.path}`);
    if (value !== undefined) phrases.push(`${key.label}: ${inWords(value, key)}`);
  }
  return phrases.join(" · ");
}

/** The fields and buttons in a row's fold. */
export function rowDetails(row, columns) {
  const work = [];
  const stops = [];
  const buffer = [];
  if (row.kind === "station") {
    work.push(takesFields(row));
    if (!row.isLast) buffer.push(feedsField(row));
  }
  for (const key of foldedKeys(row, columns)) {
    const control = field(`${row.place}.${key.path}`, { ...key, otherwise: valueWhenEmpty(key, row) });
    if (key.ofBuffer) buffer.push(control);
    else if (key.key in KEYS.mode) stops.push(control);
    else work.push(control);
  }
  return [
    fieldset("Work", work),
    fieldset("Stops", stops),
    fieldset("Buffer after it", buffer),
    addButtons(row),
  ];
}

function fieldset(title, fields) {
  if (!fields.length) return null;
  return element("fieldset", {}, element("legend", {}, title), element("div", { class: "fields" }, fields));
}

function addButtons(row) {
  const action = (words, change) =>
    button(words, () => reshape(change), { "data-role": `${row.place} ${words}` });
  const buttons = [];
  if (row.kind !== "mode" && !row.part.machines?.length) {
    buttons.push(action("Add a failure mode", () => addFailureMode(row.part)));
  }
  if (row.kind === "station") {
    buttons.push(action("Add an unlike machine", () => addMachine(row.part)));
    buttons.push(action("Insert a station after it", () => addStation(row.index + 1)));
  }
  return element("div", { class: "buttons" }, buttons);
}
