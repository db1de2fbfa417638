// The table behaves like a sheet: Enter and the arrows move up and down, and a copied block fills many cells.

import { COLUMNS, applies } from "./columns.js";
import { all, one } from "../browser/dom.js";
import { linePlace, reshape, shownLine, write } from "../entries/entries.js";
import { addStation } from "./table.js";

export function startGrid(readRows) {
  const table = one("#stations");
  table.addEventListener("keydown", move);
  table.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
    if (!event.target.dataset.column || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    const block = text.split(/\r?\n/).map((row) => row.split("\t"));
    if (isHeader(block[0]) && block.length > 1) readRows(text);
    else fill(event.target, block);
  });
}

const isHeader = (cells) => cells.filter((cell) => /^\s*\p{L}/u.test(cell)).length > 1;

function move(event) {
  const by = { ArrowUp: -1, ArrowDown: 1, Enter: event.shiftKey ? -1 : 1 }[event.key];
  const { column } = event.target.dataset;
  if (!by || !column || event.isComposing) return;
  event.preventDefault();
  const cells = all(`[data-column="${column}"]`);
  const next = cells[cells.indexOf(event.target) + by];
  next?.focus();
  next?.select();
}

/** One row a station, from the cell's own. Stations are added as needed. */
function fill(start, block) {
  const { place, column } = start.dataset;
  const first = Number(place.split(".")[4]);
  const visible = COLUMNS.filter(({ key }) => one(`[data-unit="${key}"]`));
  const columns = visible.slice(visible.findIndex(({ key }) => key === column));
  const { stations } = shownLine();
  reshape(() => {
    while (stations.length < first + block.length) addStation();
    block.forEach((cells, r) =>
      cells.slice(0, columns.length).forEach((text, c) => {
        if (!applies(columns[c], { kind: "station", part: stations[first + r] })) return;
        write(`${linePlace()}.stations.${first + r}.${columns[c].key}`, text.trim());
      }),
    );
  }, "the paste");
  one(`[data-place="${place}"]`).focus();
}
