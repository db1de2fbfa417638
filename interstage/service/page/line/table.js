// The table of stations. Listed machines and failure modes have rows of their own, under their station.

import { shown } from "../controls/binding.js";
import { COLUMNS, applies, kept } from "./columns.js";
import { all, button, element, one } from "../browser/dom.js";
import { entries, linePlace, reshape, shownLine, valueAt } from "../entries/entries.js";

const LISTS = { machines: "machine", failure_modes: "kind of stop" };

export function drawStations() {
  const { stations } = shownLine();
  const rows = stations.flatMap((part, index) =>
    withListed({
      kind: "station",
      part,
      index,
      place: `${linePlace()}.stations.${index}`,
      last: part === stations.at(-1),
    }),
  );
  const used = (column) => rows.some((row) => valueAt(`${row.place}.${column.key}`) !== undefined);
  const columns = COLUMNS.filter((column) => !column.spare || entries.all_columns || used(column));
  const heading = (column) =>
    element("th", { scope: "col" }, column.title, element("small", { "data-unit": column.key }));
  one("#stations").replaceChildren(
    element("thead", {}, element("tr", {}, ...columns.map(heading), element("td"))),
    element(
      "tbody",
      {},
      ...rows.map((row) =>
        element("tr", { class: row.kind }, ...columns.map((c) => cell(c, row)), actions(row)),
      ),
    ),
  );
}

function withListed(row) {
  const below = Object.keys(LISTS).flatMap((kind) =>
    (row.part[kind] ?? []).flatMap((part, index) =>
      withListed({ kind, part, index, place: `${row.place}.${kind}.${index}` }),
    ),
  );
  return [row, ...below];
}

function cell(column, row) {
  if (!applies(column, row)) return element("td", { class: "none" });
  const what = `${LISTS[row.kind] ?? "station"} ${row.index + 1}`;
  const named = column.key === "name";
  const input = element("input", {
    "data-place": `${row.place}.${column.key}`,
    "data-column": column.key,
    "data-what": what,
    placeholder: named && what,
    autocomplete: "off",
    spellcheck: "false",
  });
  return element(
    "td",
    { class: named && "name" },
    input,
    named && kept(row.part) && element("small", {}, kept(row.part)),
  );
}

/** The words that follow what is typed: units, defaults, and the names that a screen reader gives the cells. */
export function labelStations() {
  const { time_unit: time, buffer_defaults: defaults } = entries.scenario;
  for (const column of COLUMNS) {
    const unit = column.unit?.(time) ?? "";
    one(`[data-unit="${column.key}"]`)?.replaceChildren(unit);
    for (const input of all(`[data-column="${column.key}"]`)) {
      const name = valueAt(one("input", input.closest("tr")).dataset.place) ?? input.dataset.what;
      input.setAttribute(
        "aria-label",
        unit ? `${column.title} (${unit}), ${name}` : `Name of ${input.dataset.what}`,
      );
      if (!unit) continue;
      input.parentElement.dataset.title = `${column.title} (${unit})`;
      input.style.setProperty("--length", Math.min(input.value.length, 16)); // A unit must never be cut off.
      input.placeholder = shown(defaults?.[column.own] ?? column.otherwise);
    }
  }
}

function actions({ kind, index, last }) {
  if (kind !== "station") return element("td", { class: "none" });
  const { stations } = shownLine();
  const action = (sign, words, disabled, change, to, undone) => {
    const act = () => {
      reshape(change, undone);
      const buttons = all("button:enabled", all("#stations tr.station")[Math.min(to, stations.length - 1)]);
      (buttons.find((each) => each.textContent === sign) ?? buttons[0] ?? one("#add-station")).focus();
    };
    const label = `${words} station ${index + 1}`;
    return button(sign, act, { "aria-label": label, title: label, disabled });
  };
  const moveTo = (to) => () => stations.splice(to, 0, ...stations.splice(index, 1));
  return element(
    "td",
    { class: "actions" },
    action("↑", "Move up", index === 0, moveTo(index - 1), index - 1),
    action("↓", "Move down", last, moveTo(index + 1), index + 1),
    action(
      "✕",
      "Remove",
      stations.length === 1,
      () => stations.splice(index, 1),
      index,
      "removing the station",
    ),
  );
}

export function addStation() {
  const { stations } = shownLine();
  let number = stations.length + 1;
  while (stations.some(({ name }) => name === `Station ${number}`)) number++;
  stations.push({ name: `Station ${number}` });
}
