// The controls around the table: which line is shown, adding and removing, undo, and the scenario's file.

import { scenarioFile } from "../browser/api.js";
import { all, download, fill, one } from "../browser/dom.js";
import { clearProblems, showProblems } from "../controls/problems.js";
import {
  adopt,
  blankLine,
  blankScenario,
  entries,
  lineName,
  reshape,
  show,
  undo,
  undoName,
} from "../entries/entries.js";
import { AMOUNTS, KEYWORDS } from "../entries/keywords.js";
import { qualifyPaths } from "../entries/names.js";
import { scenarioToSend, settled } from "../entries/sending.js";
import { changeUnit } from "../entries/time_unit.js";
import { closeFiles } from "../files/upload.js";
import { addStation, freshName, namesOf } from "./structure.js";

export function startToolbar() {
  const on = (id, action) => one(id).addEventListener("click", action);
  const toName = () => one("#line-name input").focus();
  one("#lines").addEventListener("change", ({ target }) =>
    show({ line: target.selectedIndex, opened: null }),
  );
  one("#time-unit").addEventListener("change", ({ target }) =>
    reshape(() => changeUnit(entries.scenario, target.value)),
  );
  on("#add-station", () => {
    reshape(() => addStation());
    all(".station-row .row-name input").at(-1).focus();
  });
  on("#add-line", () => {
    const { lines } = entries.scenario;
    reshape(() => {
      if (lines.length === 1) qualifyPaths(lines[0]);
      entries.line = lines.push({ name: freshName("Line", namesOf(lines)), ...blankLine() }) - 1;
    });
    toName();
  });
  on("#remove-line", () => {
    reshape(() => {
      entries.scenario.lines.splice(entries.line, 1);
      entries.line = 0;
    }, "removing the line");
    toName();
  });
  on("#start-over", () => {
    closeFiles();
    for (const key of Object.keys({ ...AMOUNTS, ...KEYWORDS })) delete entries[key];
    adopt(blankScenario(), "starting over");
  });
  on("#undo", () => {
    const source = JSON.stringify(entries.source);
    undo();
    if (source !== JSON.stringify(entries.source)) closeFiles(); // It was their reading that was undone.
    toName();
  });
  on("#save-scenario", async () => {
    clearProblems();
    try {
      download(await scenarioFile(settled({ scenario: scenarioToSend() }).scenario), "scenario.yaml");
    } catch (failure) {
      showProblems(failure, one("#line-notice"));
    }
  });
}

export function labelToolbar() {
  const { lines, time_unit: unit } = entries.scenario;
  fill(
    one("#lines"),
    lines.map((line, n) => new Option(lineName(line), n, false, n === entries.line)),
  );
  one("#time-unit").value = unit;
  one("#line-choice").hidden = one("#remove-line").hidden = lines.length === 1;
  one("#undo").hidden = !undoName();
  one("#undo").textContent = `Undo ${undoName()}`;
}
