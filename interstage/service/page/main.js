// Starts the page, and keeps it in step with the entries.

import { bindControls, fillControls } from "./controls/binding.js";
import { changes } from "./entries/entries.js";
import { labelGoal, startGoal } from "./questions/goal.js";
import { startGrid } from "./line/keyboard.js";
import { readRows, startImporting } from "./files/upload.js";
import { labelLines, startLines } from "./line/toolbar.js";
import { unmark } from "./controls/problems.js";
import { drawStations, labelStations } from "./line/table.js";
import { drawWhatIfs, labelWhatIfs, startWhatIfs } from "./questions/what_ifs.js";

function draw() {
  drawStations();
  drawWhatIfs();
  fillControls();
}

function label() {
  labelStations();
  labelLines();
  labelGoal();
  labelWhatIfs();
}

changes.addEventListener("reshape", draw);
changes.addEventListener("edit", label);
document.addEventListener("input", ({ target }) => unmark(target));
bindControls();
startImporting();
startLines();
startGrid(readRows);
startGoal();
startWhatIfs();
draw();
label();
