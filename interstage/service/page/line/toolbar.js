// The controls around the table: which line is shown, adding and removing, undo, and the scenario's file.

import { scenarioFile } from "../browser/api.js";
import { all, download, fill, one } from "../browser/dom.js";
import { clearProblems, showProblems } from "../controls/problems.js";
import {
  blankLine,
  blankScenario,
  entries,
  lineName,
  replaceScenario,
  reshape,
  setView,
  undo,
  undoName,
} from "../entries/entries.js";
import { AMOUNTS, KEYWORDS } from "../entries/keywords.js";
import { qualifyPaths } from "../entries/names.js";
import { scenarioToSend, withNumbersParsed } from "../entries/sending.js";
import { changeUnit } from "../entries/time_unit.js";
import { closeFiles } from "../files/upload.js";
import { addStation, freshName, namesOf } from "./structure.js";

export function startToolbar() {
  one("#lines").addEventListener("change", ({ target }) =>
    setView({ line: target.selectedIndex, opened: null }),
  );
  one("#time-unit").addEventListener("change", ({ target }) =>
    reshape(() => changeUnit(entries.scenario, target.value)),
  );
  one("#add-station").addEventListener("click", appendStation);
  one("#add-line").addEventListener("click", addLine);
  one("#remove-line").addEventListener("click", removeLine);
  one("#start-over").addEventListener("click", startOver);
  one("#undo").addEventListener("click", undoLastChange);
  one("#save-scenario").addEventListener("click", saveScenario);
}

const focusLineName = () => one("#line-name input").focus();

function appendStation() {
  reshape(() => addStation());
  all(".station-row .row-name input").at(-1).focus();
}

function addLine() {
  const { lines } = entries.scenario;
  reshape(() => {
    if (lines.length === 1) qualifyPaths(lines[0]);
    lines.push({ name: freshName("Line", namesOf(lines)), ...blankLine() });
    entries.line = lines.length - 1;
  });
  focusLineName();
}

function removeLine() {
  reshape(() => {
    entries.scenario.lines.splice(entries.line, 1);
    entries.line = 0;
  }, "removing the line");
  focusLineName();
}

function startOver() {
  closeFiles();
  for (const key of Object.keys({ ...AMOUNTS, ...KEYWORDS })) delete entries[key];
  replaceScenario(blankScenario(), "starting over");
}

function undoLastChange() {
  const sourceBefore = JSON.stringify(entries.source);
  undo();
  const undidReading = JSON.stringify(entries.source) !== sourceBefore;
  if (undidReading) closeFiles();
  focusLineName();
}

async function saveScenario() {
  clearProblems();
  try {
    const { scenario } = withNumbersParsed({ scenario: scenarioToSend() });
    download(await scenarioFile(scenario), "scenario.yaml");
  } catch (failure) {
    showProblems(failure, one("#line-notice"));
  }
}

export function labelToolbar() {
  const { lines, time_unit: unit } = entries.scenario;
  const options = lines.map(
    (line, index) => new Option(lineName(line), index, false, index === entries.line),
  );
  fill(one("#lines"), options);
  one("#time-unit").value = unit;
  one("#line-choice").hidden = lines.length === 1;
  one("#remove-line").hidden = lines.length === 1;
  one("#undo").hidden = !undoName();
  one("#undo").textContent = `Undo ${undoName()}`;
}
