// All that a row of the table can hold besides its columns: a summary below it, which unfolds into fields.

import { button, element } from "../browser/dom.js";
import { field, hasField, inWords } from "../controls/fields.js";
import { reshape, valueAt } from "../entries/entries.js";
import { KEYS } from "../entries/keys.js";
import { ALL_KEYS, applies, otherwise } from "./columns.js";
import { feedsField, linksInWords, takesFields } from "./links.js";
import { addListed, addStation } from "./structure.js";

const LINKS = ["takes", "to"];

function otherKeys(row, columns) {
  return ALL_KEYS.filter(
    (key) => hasField(key) && applies(key, row) && !columns.includes(key) && !LINKS.includes(key.path),
  );
}

export function summary(row, columns) {
  const given = otherKeys(row, columns).flatMap((key) => {
    const value = valueAt(`${row.place}.${key.path}`);
    return value === undefined ? [] : `${key.label}: ${inWords(value, key)}`;
  });
  return [...(row.kind === "station" ? linksInWords(row) : []), ...given].join(" · ");
}

export function details(row, columns) {
  const isStation = row.kind === "station";
  const made = (test) =>
    otherKeys(row, columns)
      .filter(test)
      .map((key) => field(`${row.place}.${key.path}`, { ...key, otherwise: otherwise(key, row) }));
  const aboutStops = ({ key, own }) => own && key in KEYS.mode;
  const action = (words, change) =>
    button(words, () => reshape(change), { "data-role": `${row.place} ${words}` });
  const canListModes = row.kind !== "mode" && !row.part.machines?.length;
  return [
    group("Work", isStation && takesFields(row), ...made((key) => key.own && !aboutStops(key))),
    group("Stops", ...made(aboutStops)),
    group("Buffer after it", isStation && !row.last && feedsField(row), ...made((key) => !key.own)),
    element(
      "div",
      { class: "buttons" },
      canListModes && action("Add a failure mode", () => addListed(row.part, "failure_modes")),
      isStation && action("Add an unlike machine", () => addListed(row.part, "machines")),
      isStation && action("Insert a station after it", () => addStation(row.index + 1)),
    ),
  ];
}

function group(title, ...fields) {
  const legend = element("legend", {}, title);
  return fields.some(Boolean) && element("fieldset", {}, legend, element("div", { class: "fields" }, fields));
}
