// The table of stations. Listed machines and failure modes have rows of their own, under their station.

import { all, button, checkbox, element, fill, one } from "../browser/dom.js";
import { input } from "../controls/fields.js";
import { onRename } from "../controls/names.js";
import { entries, reshape, setView, shownLine } from "../entries/entries.js";
import { labelWithUnit, unitOf } from "../entries/keys.js";
import { renameStation, renameWithin } from "../entries/names.js";
import { formatNumber } from "../entries/numbers.js";
import { OPTIONAL_COLUMNS, applies, rows, shownColumns, valueWhenEmpty } from "./columns.js";
import { rowDetails, rowSummary } from "./details.js";
import { moveStation, removeListed, removeStation } from "./structure.js";

const NOUNS = { station: "station", machine: "machine", mode: "failure mode" };
const LONGEST_CELL = 16; // characters for which a cell widens, so that a unit is not cut off

const table = one("#stations");

/** Such as "machine 2". */
const numberedNoun = (row) => `${NOUNS[row.kind]} ${row.index + 1}`;

/** Such as "machine 2 of Filler". */
function positionOf(row) {
  if (!row.parent) return numberedNoun(row);
  return `${numberedNoun(row)} of ${fullName(row.parent)}`;
}

/** Such as "Filler, Left head". */
function fullName(row) {
  const name = row.part.name ?? numberedNoun(row);
  if (!row.parent) return name;
  return `${fullName(row.parent)}, ${name}`;
}

/** The path by which a what-if names a row, such as "Filler.machines.Left head". */
function whatIfPath(row, name = row.part.name) {
  if (!row.parent) return name;
  return `${whatIfPath(row.parent)}.${row.list}.${name}`;
}

export function drawTable() {
  const columns = shownColumns();
  const head = element("thead", {}, element("tr", {}, columns.map(heading), element("td")));
  const bodies = rows().map((row) => rowBody(row, columns));
  fill(table, head, bodies);
  drawDetails();
  fill(one("#columns"), OPTIONAL_COLUMNS.map(columnCheckbox));
}

function heading(column) {
  const unit = element("small", {}, unitOf(column, entries.scenario.time_unit));
  return element("th", { scope: "col", title: column.hint }, column.label, unit);
}

/** A row's cells, and below them the room for its details. */
function rowBody(row, columns) {
  const cells = columns.map((column) => cell(column, row));
  return element(
    "tbody",
    { class: `${row.kind}-row`, "data-row": row.place },
    element("tr", { class: "cells" }, cells, actionsCell(row)),
    element("tr", { class: "rest" }, element("td", { colspan: columns.length + 1 })),
  );
}

/** Below each row, draw its fields if it is unfolded, or else a button for their summary. */
export function drawDetails() {
  for (const [index, row] of rows().entries()) {
    const room = one(".rest > td", table.tBodies[index]);
    if (entries.opened === row.place) {
      const attributes = { class: "panel", role: "group", "aria-label": `More on ${fullName(row)}` };
      fill(room, element("div", attributes, rowDetails(row, shownColumns())));
    } else {
      const unfold = () => setView({ opened: row.place });
      fill(room, button("", unfold, { class: "textual gist", tabindex: -1 }));
    }
  }
}

function columnCheckbox({ path, label }) {
  const others = (entries.columns ?? []).filter((each) => each !== path);
  const toggle = (on) => setView({ columns: on ? [...others, path] : others });
  return checkbox(label, entries.columns?.includes(path), toggle, { "data-role": `column ${path}` });
}

function cell(column, row) {
  if (!applies(column, row)) return element("td", { class: "none" });
  const control = input(`${row.place}.${column.path}`, column, { "data-column": column.path });
  if (column.path === "name") return nameCell(control, row);
  return element("td", { "data-title": labelWithUnit(column, entries.scenario.time_unit) }, control);
}

function nameCell(control, row) {
  const { part, parent, list } = row;
  const siblings = parent?.part[list] ?? shownLine().stations;
  const isTaken = (name) => siblings.some((other) => other !== part && other.name === name);
  onRename(control, part.name, isTaken, (old, name) => {
    if (parent) renameWithin(shownLine(), whatIfPath(row, old), whatIfPath(row, name));
    else renameStation(shownLine(), old, name);
  });
  control.placeholder = numberedNoun(row);
  control.ariaLabel = `Name of ${positionOf(row)}`;
  return element("td", { class: "row-name" }, control);
}

/** Update the words that follow what is typed: defaults, summaries, and the cells' names for a screen reader. */
export function labelTable() {
  const columns = shownColumns();
  for (const [index, row] of rows().entries()) {
    const body = table.tBodies[index];
    for (const control of all("[data-title] > input", body)) {
      const column = columns.find(({ path }) => path === control.dataset.column);
      control.ariaLabel = `${control.parentElement.dataset.title}, ${fullName(row)}`;
      control.style.setProperty("--length", Math.min(control.value.length, LONGEST_CELL));
      control.placeholder = column ? formatNumber(valueWhenEmpty(column, row)) : "";
    }
    one(".more", body).ariaLabel = `More on ${fullName(row)}`;
    const summaryButton = one(".gist", body); // null while the row is unfolded
    const summary = rowSummary(row, columns);
    if (summaryButton && summaryButton.textContent !== summary) summaryButton.textContent = summary;
    one(".rest", body).hidden = Boolean(summaryButton) && !summary;
  }
}

function actionsCell(row) {
  const { index, isLast, parent, list } = row;
  const buttons = [moreButton(row)];
  if (!parent) {
    const moveTo = (newIndex) => ({ newIndex, change: () => moveStation(index, newIndex) });
    buttons.push(
      actionButton(row, { sign: "↑", verb: "Move up", disabled: index === 0, ...moveTo(index - 1) }),
      actionButton(row, { sign: "↓", verb: "Move down", disabled: isLast, ...moveTo(index + 1) }),
    );
  }
  const remove = () => {
    if (parent) removeListed(parent.part, list, index);
    else removeStation(index);
  };
  buttons.push(
    actionButton(row, {
      sign: "✕",
      verb: "Remove",
      disabled: !parent && shownLine().stations.length === 1,
      change: remove,
      newIndex: index,
      undoName: `removing the ${NOUNS[row.kind]}`,
    }),
  );
  return element("td", { class: "actions" }, buttons);
}

function moreButton({ place }) {
  const isOpen = entries.opened === place;
  const toggle = () => setView({ opened: isOpen ? null : place });
  const attributes = { class: "more", "aria-expanded": String(isOpen), "data-role": `more ${place}` };
  return button(isOpen ? "Less" : "More", toggle, attributes);
}

/** A button that moves or removes a row. The focus then goes to the station at `newIndex`, or to the row's parent. */
function actionButton(row, { sign, verb, disabled, change, newIndex, undoName }) {
  const act = () => {
    entries.opened = null;
    reshape(change, undoName);
    const bodies = all(row.parent ? `[data-row="${row.parent.place}"]` : ".station-row", table);
    const buttons = all(".actions button:enabled", bodies[Math.min(newIndex, bodies.length - 1)]);
    const sameButton = buttons.find((each) => each.textContent === sign);
    (sameButton ?? buttons[0]).focus();
  };
  const label = `${verb} ${positionOf(row)}`;
  return button(sign, act, { "aria-label": label, title: label, disabled });
}
