// The controls around the table: which line is shown, adding and removing, undo, and the scenario's file.

import { scenarioFile } from "../browser/api.js";
import { all, download, one } from "../browser/dom.js";
import {
  adopt,
  blankLine,
  blankScenario,
  entries,
  reshape,
  scenarioToSend,
  undo,
  undoName,
} from "../entries/entries.js";
import { closeImport } from "../files/upload.js";
import { clearProblems, showProblems } from "../controls/problems.js";
import { addStation } from "./table.js";

export function startLines() {
  const on = (id, action) => one(id).addEventListener("click", action);
  const toName = () => one('[data-line="name"]').focus();
  one("#lines").addEventListener("change", ({ target }) =>
    reshape(() => (entries.line = target.selectedIndex)),
  );
  one('[data-place="all_columns"]').addEventListener("change", () => reshape(() => {}));
  on("#add-station", () => {
    reshape(addStation);
    const name = all("tr.station .name input").at(-1);
    name.focus();
    name.select();
  });
  on("#add-line", () => {
    const { lines } = entries.scenario;
    reshape(() => (entries.line = lines.push({ name: `Line ${lines.length + 1}`, ...blankLine() }) - 1));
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
    closeImport();
    adopt(blankScenario(), "starting over");
  });
  on("#undo", () => {
    closeImport();
    undo();
    toName();
  });
  on("#save-scenario", async () => {
    clearProblems();
    try {
      download(await scenarioFile(scenarioToSend()), "scenario.yaml");
    } catch (failure) {
      showProblems(failure, one("#line-notice"));
    }
  });
}

export function labelLines() {
  const { lines } = entries.scenario;
  one("#lines").replaceChildren(
    ...lines.map(({ name }, n) => new Option(name ?? "Line", n, false, n === entries.line)),
  );
  one("#line-choice").hidden = one("#remove-line").hidden = lines.length === 1;
  one("#undo").hidden = !undoName();
  one("#undo").textContent = `Undo ${undoName()}`;
}
