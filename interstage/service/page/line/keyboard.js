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
  ArrowUp: { down: true, by: -1 },
  ArrowDown: { down: true, by: 1 },
  Enter: { down: true, by: 1 },
  ArrowLeft: { by: -1 },
  ArrowRight: { by: 1 },
  Home: { by: -Infinity },
  End: { by: Infinity },
};

let editing = false; // whether the sideways keys move the caret
let onArrival = null; // what the cell held, for Escape

/** `readRows` takes a pasted block that has a header. */
export function startKeyboard(readRows) {
  const on = (type, action) =>
    one("#stations").addEventListener(
      type,
      (event) => event.target.matches(CELL) && action(event, event.target),
    );
  on("focusin", (_, cell) => {
    editing = false;
    onArrival = { text: cell.value, entry: valueAt(cell.dataset.place) };
    cell.select();
  });
  on("mousedown", (event, cell) => {
    editing = cell === document.activeElement;
    if (editing) return;
    event.preventDefault(); // which would put a caret in it
    cell.focus();
  });
  on("keydown", press);
  on("paste", (event, cell) => {
    const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    const block = text.split(/\r?\n/).map((row) => row.split("\t"));
    if (isHeader(block[0]) && block.length > 1) readRows(text);
    else paste(cell, block);
  });
}

function press(event, cell) {
  const { key, shiftKey } = event;
  const far = event.ctrlKey || event.metaKey;
  if (event.isComposing || event.altKey) return;
  if (key === "F2") {
    editing = !editing;
    cell.setSelectionRange(editing ? cell.value.length : 0, cell.value.length);
  } else if (key === "Escape") takeBack(cell);
  else if (key === "Enter") {
    if (far) return; // Calculate's shortcut
    move(cell, true, shiftKey ? -1 : 1);
  } else if (MOVES[key]?.down || (MOVES[key] && !editing && !shiftKey)) {
    move(cell, MOVES[key].down, MOVES[key].by * (far ? Infinity : 1));
  } else return;
  event.preventDefault();
}

function move(cell, down, by) {
  const cells = down ? all(`[data-column="${cell.dataset.column}"]`) : all(CELL, cell.closest("tr"));
  const next = cells[Math.max(0, Math.min(cells.indexOf(cell) + by, cells.length - 1))];
  const { place } = next.dataset;
  cell.blur(); // so that it is committed even at the table's edge
  one(`[data-place="${CSS.escape(place)}"]`).focus();
}

function takeBack(cell) {
  cell.value = onArrival.text;
  cell.dispatchEvent(new Event("input", { bubbles: true }));
  write(cell.dataset.place, onArrival.entry); // with all the digits that it had
  editing = false;
  cell.select();
}

const isHeader = (cells) => cells.filter((cell) => /^\s*\p{L}/u.test(cell)).length > 1;

/** One row a station, from the cell's own. Stations are added as needed. */
function paste(start, block) {
  const first = Number(start.dataset.place.split(".")[4]);
  const visible = shownColumns();
  const columns = visible.slice(visible.findIndex(({ path }) => path === start.dataset.column));
  const { stations } = shownLine();
  reshape(() => {
    while (stations.length < first + block.length) addStation();
    const cells = block.flatMap((row, r) =>
      row
        .slice(0, columns.length)
        .map((text, c) => ({ text: text.trim(), column: columns[c], index: first + r }))
        .filter(({ column, index }) => applies(column, { kind: "station", part: stations[index] })),
    );
    for (const { text, column } of cells) if (column.kind !== "text") learnFrom(text);
    for (const { text, column, index } of cells) {
      const entry = column.kind === "text" ? text : entryFor(text);
      put(`${linePlace()}.stations.${index}.${column.path}`, entry || undefined);
    }
  }, "the paste");
}
