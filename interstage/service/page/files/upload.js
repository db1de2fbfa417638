// Bringing a line in: an example, a file, pasted rows, or a stop log for the line that is there.

import { Failure, get, upload } from "../browser/api.js";
import { filePicker, fill, onSubmit, one } from "../browser/dom.js";
import { keep, kept } from "../browser/storage.js";
import { notice } from "../controls/notices.js";
import { clearProblems, problemsOf, showProblems } from "../controls/problems.js";
import { adopt, asRead, entries } from "../entries/entries.js";
import { asEdited, scenarioToSend, settled } from "../entries/sending.js";
import { asInTheFile } from "../entries/time_unit.js";
import { choose, files, formOf } from "./choices.js";
import { failureData, takeBack } from "./log.js";
import { noticeOf, withQuestions } from "./outcome.js";
import { drawPanel } from "./panel.js";

const TYPED = "the line on the page.json";
const where = one("#files-notice");

let readings = 0; // so that a slow reply cannot overtake a later one

export function startUploads() {
  filePicker(one("#sheet-file"), begin, one("#open-sheet"));
  filePicker(one("#log-file"), addLog, one("#open-log"));
  filePicker(one("#choices-file"), useSaved);
  one("#open-paste").addEventListener("click", () => showPaste(one("#paste").hidden));
  onSubmit(one("#paste"), () => readRows(one("#pasted").value));
  one("#load-example").addEventListener("click", useExample);
  kept("files").then((found) => found && !readings && tell(Object.assign(files, found).told));
  get("v1/examples").then(
    (examples) => {
      one("#examples").append(...examples.map(({ name, description }) => new Option(description, name)));
      one("#load-example").disabled = false;
    },
    (failure) => showProblems(failure, where),
  );
}

export function closeFiles() {
  readings++;
  for (const key of Object.keys(files)) files[key] = null;
  files.choices = {};
  clearProblems();
  tell(null);
}

export function readRows(text) {
  one("#pasted").value = text;
  begin(new File([text], "Pasted rows"));
}

function showPaste(open) {
  one("#paste").hidden = !open;
  one("#open-paste").setAttribute("aria-expanded", open);
  one(open ? "#pasted" : "#open-paste").focus();
}

async function useExample() {
  closeFiles();
  try {
    const { scenario } = await get(`v1/examples/${one("#examples").value}`);
    asInTheFile(scenario);
    adopt(scenario, "the example");
    fill(where, notice("done", "", scenario.description));
  } catch (failure) {
    showProblems(failure, where);
  }
}

function begin(sheet) {
  closeFiles();
  files.sheet = sheet;
  read();
}

/** The choices for the last log stay, as saved ones do, so that next month's needs none again. */
function addLog(log) {
  if (!files.log) files.unlogged = failureData(files.sheet && !files.read ? [] : entries.scenario.lines);
  else if (files.made) files.choices = { choices: files.made };
  files.log = log;
  read();
}

const useSaved = async (file) => replace({ choices: await file.text() });

const ofSheet = ({ sheet, time_unit, columns = {} }) =>
  JSON.stringify([sheet, time_unit, Object.entries(columns).filter(([key]) => !key.startsWith("log."))]);

function apply(keywords) {
  const before = ofSheet(files.choices);
  choose(keywords);
  files.sheetAnew ||= ofSheet(files.choices) !== before;
  read();
}

function replace(keywords) {
  files.choices = keywords;
  read();
}

/** The sheet itself is read again unless that would undo edits, and only the log's reading has changed. */
function parts() {
  const { sheet, log, choices } = files;
  const fromSheet = Boolean(sheet) && (!files.read || !log || asRead() || files.sheetAnew);
  if (fromSheet) return { fromSheet, form: formOf({ ...choices, file: sheet, stops: log }) };
  const { scenario } = settled({ scenario: { ...scenarioToSend(), what_if: undefined } });
  takeBack(scenario.lines, files.logged ?? {}, files.unlogged);
  const columns = Object.fromEntries(
    Object.entries(choices.columns ?? {}).filter(([key]) => key.startsWith("log.")),
  );
  const file = new File([JSON.stringify(scenario)], TYPED);
  return { fromSheet, form: formOf({ ...choices, sheet: null, time_unit: null, columns, file, stops: log }) };
}

async function read() {
  const turn = ++readings;
  clearProblems();
  where.ariaBusy = "true";
  if (!files.told) fill(where, notice("", "", "Reading…"));
  let [surveyed, fromSheet] = [null, false];
  try {
    const sent = parts();
    fromSheet = sent.fromSheet;
    surveyed = upload("survey", sent.form).catch(() => ({}));
    const loaded = await upload("load", sent.form);
    const surveys = await surveyed;
    if (!fromSheet && turn === readings) await dropSettledWarnings();
    if (turn === readings) accept(loaded, surveys, fromSheet);
  } catch (failure) {
    const surveys = await surveyed;
    if (turn === readings) refuse(failure, surveys ?? {}, fromSheet);
  }
}

/** The log settles some of what was said of the sheet alone, such as that nothing ever stops. */
async function dropSettledWarnings() {
  const { sheet, log, choices, source } = files;
  if (!source?.warnings.length) return;
  const together = await upload("load", formOf({ ...choices, file: sheet, stops: log })).catch(() => null);
  if (together) source.warnings = source.warnings.filter((warning) => together.warnings.includes(warning));
}

function accept({ scenario, source, reading, notes, matched, choices }, surveys, fromSheet) {
  const stations = scenario.lines.flatMap((line) => line.stations);
  asInTheFile(
    scenario,
    surveys.table?.columns.some(({ field }) => field === "cycle_time"),
  );
  if (!files.log) files.source = structuredClone(source);
  else if (!fromSheet && files.source) {
    const earlier = asEdited(files.source);
    for (const key of Object.keys(source)) source[key] = [...earlier[key], ...source[key]];
  }
  const again = files.read || !files.sheet;
  const whole = again
    ? { ...entries.scenario, time_unit: scenario.time_unit, lines: scenario.lines }
    : scenario;
  adopt(whole, files.log ? "the stop log" : "reading the file", { source, again, edited: !fromSheet });
  if (fromSheet) Object.assign(files, { read: true, sheetAnew: false });
  files.made = { ...(!fromSheet && { table: files.made?.table }), ...choices };
  files.logged = files.log && failureData(whole.lines);
  if (!one("#paste").hidden) showPaste(false);
  const title = files.log
    ? `Took the stops from ${files.log.name}`
    : `Read ${stations.length} station${stations.length === 1 ? "" : "s"} from ${files.sheet.name}`;
  tell({ ...withQuestions(surveys, [], fromSheet), title, reading, notes, matched });
}

function refuse(failure, surveys, fromSheet) {
  const problems = problemsOf(failure);
  // The line on the page went as a file. What is wrong with it is shown at its cell.
  const onPage = problems.filter(
    ({ place }) => !fromSheet && ["file", "scenario"].includes(place[0]) && place[1],
  );
  for (const { place } of onPage) place[0] = "scenario";
  const refusal = problems.map(({ reason }) => reason);
  tell({ ...withQuestions(surveys, failure.questions, fromSheet), refusal });
  if (onPage.length) showProblems(new Failure({ error: "input", problems: onPage }), where);
}

function tell(told) {
  files.told = told;
  keep("files", files);
  where.ariaBusy = "false";
  fill(where, told && noticeOf(told));
  drawPanel({ apply, replace });
}
