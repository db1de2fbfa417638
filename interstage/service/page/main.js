// Starts the page, and keeps it in step with the entries.

import { bindControls, fillControls } from "./binding.js";
import { changes } from "./entries.js";
import { labelGoal, startGoal } from "./goal.js";
import { startGrid } from "./grid.js";
import { readRows, startImporting } from "./importing.js";
import { labelLines, startLines } from "./lines.js";
import { unmark } from "./problems.js";
import { drawStations, labelStations } from "./stations.js";
import { drawWhatIfs, labelWhatIfs, startWhatIfs } from "./what_ifs.js";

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
