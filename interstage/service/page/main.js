// Starts the page, and keeps it in step with the entries.
// Imports point one way: browser <- entries <- controls <- files <- line <- questions <- what_ifs.

import { keepingFocus, one } from "./browser/dom.js";
import { bindControls, fillControls } from "./controls/binding.js";
import { changes } from "./entries/entries.js";
import { doubtsBox, doubtsOfFiles } from "./files/doubts.js";
import { readRows, startUploads } from "./files/upload.js";
import { drawCrews } from "./line/crews.js";
import { startKeyboard } from "./line/keyboard.js";
import { drawLoops } from "./line/loops.js";
import { redrawPicture } from "./line/picture.js";
import { drawLineName, drawSettings, labelFolds } from "./line/settings.js";
import { drawDetails, drawTable, labelTable } from "./line/table.js";
import { labelToolbar, startToolbar } from "./line/toolbar.js";
import { drawGoal, labelGoal, startGoal } from "./questions/goal.js";
import { drawForm, startForm } from "./what_ifs/form.js";
import { drawWhatIfs, labelWhatIfs } from "./what_ifs/list.js";

// A control that is removed while it is being typed in reports an edit, which a half-drawn page must ignore.
let isDrawing = false;

/** Build every control anew. */
function drawAll() {
  isDrawing = true;
  keepingFocus(() => {
    drawLineName();
    drawTable();
    drawSettings();
    drawGoal();
    drawCrews();
    drawLoops();
    drawWhatIfs();
    drawForm();
    fillControls();
  });
  isDrawing = false;
}

/** Redraw the controls that list names, except where the name is being typed. */
function drawNames() {
  if (!one("#crews").contains(document.activeElement)) drawCrews();
  if (!one("#loops").contains(document.activeElement)) drawLoops();
  drawDetails();
  drawWhatIfs();
  drawForm();
  fillControls();
}

/** Bring the texts that follow the entries up to date, and leave the controls in place. */
function updateLabels() {
  if (isDrawing) return;
  labelTable();
  labelToolbar();
  labelFolds();
  labelGoal();
  labelWhatIfs();
  redrawPicture();
}

changes.addEventListener("reshape", drawAll);
changes.addEventListener("rename", drawNames);
changes.addEventListener("edit", updateLabels);
bindControls();
startUploads();
one("#files-notice").before(doubtsBox(doubtsOfFiles));
startToolbar();
startKeyboard(readRows);
startGoal();
startForm();
drawAll();
updateLabels();
