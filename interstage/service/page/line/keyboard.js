// The table behaves like a sheet. The arrows, Enter, Home and End move from cell to cell, and with Ctrl an arrow goes
// to the edge. Typing replaces a cell. F2 or a second click edits within it, and Escape takes an edit back.
// A copied block fills many cells.

import { all, one } from "../browser/dom.js";
import { linePlace, put, reshape, shownLine, valueAt, write } from "../entries/entries.js";
import { entryFor, learnFrom } from "../entries/numbers.js";
import { applies, shownColumns } from "./columns.js";
import { addStation } from "./structure.js";

const CELL = "input[data-column]";
const MOVES = {
  ArrowUp: { vertical: true, by: -1 },
  ArrowDown: { vertical: true, by: 1 },
  ArrowLeft: { vertical: false, by: -1 },
  ArrowRight: { vertical: false, by: 1 },
  Home: { vertical: false, by: -Infinity },
  End: { vertical: false, by: Infinity },
};

let isEditing = false; // whether the sideways keys move the caret
let onArrival = null; // what the cell held, for Escape

/** `readRows` takes a pasted block that has a header. */
export function startKeyboard(readRows) {
  const listen = (type, handler) => {
    one("#stations").addEventListener(type, (event) => {
      if (event.target.matches(CELL)) handler(event.target, event);
    });
  };
  listen("focusin", onFocus);
  listen("mousedown", onMouseDown);
  listen("keydown", onKey);
  listen("paste", (cell, event) => onPaste(cell, event, readRows));
}

function onFocus(cell) {
  isEditing = false;
  onArrival = { text: cell.value, entry: valueAt(cell.dataset.place) };
  cell.select();
}

function onMouseDown(cell, event) {
  isEditing = cell === document.activeElement;
  if (isEditing) return;
  event.preventDefault(); // The browser would put a caret in the cell.
  cell.focus();
}

function onKey(cell, event) {
  const { key, shiftKey } = event;
  const withCtrl = event.ctrlKey || event.metaKey;
  if (event.isComposing || event.altKey) return;
  if (key === "F2") {
    toggleEditing(cell);
  } else if (key === "Escape") {
    revertCell(cell);
  } else if (key === "Enter") {
    if (withCtrl) return; // Calculate's shortcut
    move(cell, true, shiftKey ? -1 : 1);
  } else if (key in MOVES) {
    const { vertical, by } = MOVES[key];
    const movesCaret = !vertical && (isEditing || shiftKey);
    if (movesCaret) return;
    move(cell, vertical, withCtrl ? by * Infinity : by);
  } else {
    return;
  }
  event.preventDefault();
}

function toggleEditing(cell) {
  isEditing = !isEditing;
  const end = cell.value.length;
  cell.setSelectionRange(isEditing ? end : 0, end);
}

/** Move the focus `by` cells along the column or the row, and no further than the table's edge. */
function move(cell, vertical, by) {
  let cells = all(CELL, cell.closest("tr"));
  if (vertical) cells = all(`[data-column="${cell.dataset.column}"]`);
  const next = cells[Math.max(0, Math.min(cells.indexOf(cell) + by, cells.length - 1))];
  const { place } = next.dataset;
  cell.blur(); // so that it is committed even at the table's edge
  one(`[data-place="${CSS.escape(place)}"]`).focus();
}

function revertCell(cell) {
  cell.value = onArrival.text;
  cell.dispatchEvent(new Event("input", { bubbles: true }));
  write(cell.dataset.place, onArrival.entry); // with all the digits that it had
  isEditing = false;
  cell.select();
}

function onPaste(cell, event, readRows) {
  const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
  const isOneCell = !/[\t\n]/.test(text);
  if (isOneCell) return;
  event.preventDefault();
  const block = text.split(/\r?\n/).map((row) => row.split("\t"));
  if (isHeader(block[0]) && block.length > 1) readRows(text);
  else pasteBlock(cell, block);
}

/** A row is a header if two or more of its cells start with a letter. In a station's row only the name does. */
const isHeader = (texts) => texts.filter((text) => /^\s*\p{L}/u.test(text)).length > 1;

/** Fill the table from the cell `start` on, with one row of the block a station. Stations are added as needed. */
function pasteBlock(start, block) {
  const firstStation = Number(start.dataset.place.split(".")[4]); // scenario.lines.0.stations.INDEX
  const shown = shownColumns();
  const columns = shown.slice(shown.findIndex(({ path }) => path === start.dataset.column));
  reshape(() => {
    while (shownLine().stations.length < firstStation + block.length) addStation();
    const cells = pastedCells(block, firstStation, columns);
    for (const { text, isNumber } of cells) {
      if (isNumber) learnFrom(text);
    }
    for (const { text, isNumber, place } of cells) {
      const entry = isNumber ? entryFor(text) : text;
      put(place, entry || undefined);
    }
  }, "the paste");
}

/** Each text of the block that lands on a cell, with the place of that cell. */
function pastedCells(block, firstStation, columns) {
  const cells = [];
  for (const [offset, texts] of block.entries()) {
    const index = firstStation + offset;
    const row = { kind: "station", part: shownLine().stations[index] };
    for (const [position, text] of texts.entries()) {
      const column = columns[position];
      if (!column || !applies(column, row)) continue;
      const place = `${linePlace()}.stations.${index}.${column.path}`;
      cells.push({ text: text.trim(), isNumber: column.kind !== "text", place });
    }
  }
  return cells;
}
