// Starts the page, and keeps it in step with the entries.
// Imports point one way: browser <- entries <- controls <- files <- line <- questions <- what_ifs.

import { keepingFocus, one } from "./browser/dom.js";
import { bindControls, fillControls } from "./controls/binding.js";
import { changes } from "./entries/entries.js";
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

let drawing = false; // A control that is taken away while it is typed in reports an edit, to a page half drawn.

function draw() {
  drawing = true;
  keepingFocus(() => {
    for (const part of [drawLineName, drawTable, drawSettings, drawGoal]) part();
    for (const part of [drawCrews, drawLoops, drawWhatIfs, drawForm]) part();
    fillControls();
  });
  drawing = false;
}

/** Redraw what lists names, except where the name is being typed. */
function drawNames() {
  const elsewhere = (id) => !one(id).contains(document.activeElement);
  if (elsewhere("#crews")) drawCrews();
  if (elsewhere("#loops")) drawLoops();
  for (const part of [drawDetails, drawWhatIfs, drawForm]) part();
  fillControls();
}

function label() {
  if (drawing) return;
  for (const part of [labelTable, labelToolbar, labelFolds, labelGoal, labelWhatIfs, redrawPicture]) part();
}

changes.addEventListener("reshape", draw);
changes.addEventListener("rename", drawNames);
changes.addEventListener("edit", label);
bindControls();
startUploads();
startToolbar();
startKeyboard(readRows);
startGoal();
startForm();
draw();
label();
