// The table of stations. Listed machines and failure modes have rows of their own, under their station.

import { all, button, checkbox, element, fill, one } from "../browser/dom.js";
import { input } from "../controls/fields.js";
import { carryName } from "../controls/names.js";
import { entries, reshape, show, shownLine } from "../entries/entries.js";
import { unitOf } from "../entries/keys.js";
import { renameStation, renameWithin } from "../entries/names.js";
import { shown } from "../entries/numbers.js";
import { OPTIONAL, applies, otherwise, rows, shownColumns } from "./columns.js";
import { details, summary } from "./details.js";
import { moveStation, removeListed, removeStation } from "./structure.js";

const NOUNS = { station: "station", machine: "machine", mode: "failure mode" };
const LONGEST_CELL = 16; // characters for which a cell widens, so that a unit is not cut off

const table = one("#stations");
const noun = (row) => `${NOUNS[row.kind]} ${row.index + 1}`;
const nameOf = (row) => (row.parent ? `${nameOf(row.parent)}, ` : "") + (row.part.name ?? noun(row));

export function drawTable() {
  const columns = shownColumns();
  const heading = ({ label, hint, ...column }) =>
    element("th", { scope: "col", title: hint }, label, element("small", {}, unit(column)));
  const across = { colspan: columns.length + 1 };
  const body = (row) =>
    element(
      "tbody",
      { class: `${row.kind}-row`, "data-row": row.place },
      element(
        "tr",
        { class: "cells" },
        columns.map((column) => cell(column, row)),
        actions(row),
      ),
      element("tr", { class: "rest" }, element("td", across)),
    );
  const head = element("thead", {}, element("tr", {}, columns.map(heading), element("td")));
  fill(table, head, rows().map(body));
  drawDetails();
  fill(one("#columns"), OPTIONAL.map(columnChoice));
}

/** Below each row: its fields if it is unfolded, or else room for their summary. */
export function drawDetails() {
  for (const [index, row] of rows().entries()) {
    const more = () => show({ opened: row.place });
    const content =
      entries.opened === row.place
        ? element(
            "div",
            { class: "panel", role: "group", "aria-label": `More on ${nameOf(row)}` },
            details(row, shownColumns()),
          )
        : button("", more, { class: "textual gist", tabindex: -1 });
    fill(one(".rest > td", table.tBodies[index]), content);
  }
}

const unit = (column) => unitOf(column, entries.scenario.time_unit);

function columnChoice({ path, label }) {
  const others = (entries.columns ?? []).filter((each) => each !== path);
  const toggle = (on) => show({ columns: on ? [...others, path] : others });
  return checkbox(label, entries.columns?.includes(path), toggle, { "data-role": `column ${path}` });
}

function cell(column, row) {
  if (!applies(column, row)) return element("td", { class: "none" });
  const control = input(`${row.place}.${column.path}`, column, { "data-column": column.path });
  if (column.path === "name") return element("td", { class: "row-name" }, named(control, row));
  return element("td", { "data-title": column.label + (unit(column) && ` (${unit(column)})`) }, control);
}

function named(control, row) {
  const { part, parent, list } = row;
  const path = (each) => (each.parent ? `${path(each.parent)}.${each.list}.` : "") + each.part.name;
  const siblings = parent?.part[list] ?? shownLine().stations;
  const taken = (name) => siblings.some((other) => other !== part && other.name === name);
  const rename = (old, name) =>
    parent
      ? renameWithin(shownLine(), `${path(parent)}.${list}.${old}`, `${path(parent)}.${list}.${name}`)
      : renameStation(shownLine(), old, name);
  control.placeholder = noun(row);
  control.ariaLabel = `Name of ${noun(row)}${parent ? ` of ${nameOf(parent)}` : ""}`;
  return carryName(control, part.name, taken, rename);
}

/** The words that follow what is typed: defaults, summaries, and the names that a screen reader gives the cells. */
export function labelTable() {
  const columns = shownColumns();
  for (const [index, row] of rows().entries()) {
    const body = table.tBodies[index];
    for (const control of all("[data-title] > input", body)) {
      const column = columns.find(({ path }) => path === control.dataset.column);
      control.ariaLabel = `${control.parentElement.dataset.title}, ${nameOf(row)}`;
      control.style.setProperty("--length", Math.min(control.value.length, LONGEST_CELL));
      control.placeholder = column ? shown(otherwise(column, row)) : "";
    }
    one(".more", body).ariaLabel = `More on ${nameOf(row)}`;
    const [gist, words] = [one(".gist", body), summary(row, columns)];
    if (gist && gist.textContent !== words) gist.textContent = words;
    one(".rest", body).hidden = Boolean(gist) && !words;
  }
}

function actions(row) {
  const { index, last, parent, list, place } = row;
  const open = entries.opened === place;
  const more = button(open ? "Less" : "More", () => show({ opened: open ? null : place }), {
    class: "more",
    "aria-expanded": String(open),
    "data-role": `more ${place}`,
  });
  const action = (sign, verb, disabled, change, to, undone) => {
    const act = () => {
      entries.opened = null;
      reshape(change, undone);
      const next = all(parent ? `[data-row="${parent.place}"]` : ".station-row", table);
      const buttons = all(".actions button:enabled", next[Math.min(to, next.length - 1)]);
      (buttons.find((each) => each.textContent === sign) ?? buttons[0]).focus();
    };
    const label = `${verb} ${noun(row)}${parent ? ` of ${nameOf(parent)}` : ""}`;
    return button(sign, act, { "aria-label": label, title: label, disabled });
  };
  const remove = () => (parent ? removeListed(parent.part, list, index) : removeStation(index));
  const only = !parent && shownLine().stations.length === 1;
  return element(
    "td",
    { class: "actions" },
    more,
    !parent && action("↑", "Move up", index === 0, () => moveStation(index, index - 1), index - 1),
    !parent && action("↓", "Move down", last, () => moveStation(index, index + 1), index + 1),
    action("✕", "Remove", only, remove, index, `removing the ${NOUNS[row.kind]}`),
  );
}
