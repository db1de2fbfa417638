// Bringing a line in: an example, a file, pasted rows, or a stop log for the line that is there.

import { Failure, get, upload } from "../browser/api.js";
import { counted, filePicker, fill, onSubmit, one } from "../browser/dom.js";
import { storeValue, storedValue } from "../browser/storage.js";
import { notice } from "../controls/notices.js";
import { clearProblems, problemsOf, showProblems } from "../controls/problems.js";
import { changes, entries, isOnlyFromFiles, openDoubts, replaceScenario, reshape } from "../entries/entries.js";
import { markedAsEdited, scenarioToSend, withNumbersParsed } from "../entries/sending.js";
import { restoreFileForms } from "../entries/time_unit.js";
import {
  LOG_PREFIX,
  addChoices,
  doubtKey,
  files,
  forTheLog,
  formOf,
  hasFileOf,
  isAboutEarlierLog,
  removeChoices,
} from "./choices.js";
import { failureData, holdsEarlierLog, undoLog } from "./log.js";
import { drawLogReport } from "./log_report.js";
import { noticeOf, withQuestions } from "./outcome.js";
import { drawPanel } from "./panel.js";

const PAGE_FILE_NAME = "the line on the page.json"; // under which the typed line is sent with a log
const noticeBox = one("#files-notice");

let latestReading = 0; // Readings are numbered, so that a slow reply cannot overtake a later one.

export function startUploads() {
  filePicker(one("#sheet-file"), openSheet, one("#open-sheet"));
  filePicker(one("#log-file"), addLog, one("#open-log"));
  filePicker(one("#choices-file"), useSavedChoices);
  one("#open-paste").addEventListener("click", () => showPaste(one("#paste").hidden));
  onSubmit(one("#paste"), () => readRows(one("#pasted").value));
  one("#load-example").addEventListener("click", useExample);
  storedValue("files").then(restoreFiles);
  get("v1/examples").then(listExamples, (failure) => showProblems(failure, noticeBox));
}

/** Bring back the files of the last visit, unless the user has already opened others. */
function restoreFiles(stored) {
  if (!stored || latestReading > 0) return;
  Object.assign(files, stored);
  showOutcome(files.told);
}

function listExamples(examples) {
  one("#examples").append(...examples.map(({ name, description }) => new Option(description, name)));
  one("#load-example").disabled = false;
}

export function closeFiles() {
  latestReading += 1;
  for (const key of Object.keys(files)) files[key] = null;
  files.choices = {};
  clearProblems();
  showOutcome(null);
}

export function readRows(text) {
  one("#pasted").value = text;
  openSheet(new File([text], "Pasted rows"));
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
    restoreFileForms(scenario);
    replaceScenario(scenario, "the example");
    fill(noticeBox, notice("done", "", scenario.description));
  } catch (failure) {
    showProblems(failure, noticeBox);
  }
}

function openSheet(sheet) {
  closeFiles();
  files.sheet = sheet;
  readFiles();
}

function addLog(log) {
  if (!files.log) {
    const sheetIsUnread = files.sheet && !files.read;
    files.unlogged = sheetIsUnread ? {} : failureData(entries.scenario.lines);
    const aboutALog = openDoubts().filter(({ about }) => about === "log");
    files.earlierDoubts = aboutALog.map(doubtKey);
  } else if (files.made) {
    // The choices for the last log stay, as saved ones do, so that next month's needs none again.
    files.choices = { choices: files.made };
  }
  files.log = log;
  readFiles();
}

async function useSavedChoices(file) {
  const text = await file.text();
  // An empty text would count as no choices. An empty file is refused by its name.
  replaceChoices({ choices: text || file });
}

function applyChoices(keywords) {
  const before = sheetChoicesText();
  addChoices(keywords);
  files.sheetAnew ||= sheetChoicesText() !== before;
  readFiles();
}

function replaceChoices(keywords) {
  files.choices = keywords;
  readFiles();
}

/** Settle a doubt by an answer that reads its file in another way. */
export function readAnotherWay(doubt, answer) {
  addAnswer(doubt, answer);
  files.sheetAnew ||= doubt.about === "table";
  readFiles();
}

/** Settle these doubts as they were taken. Their files are read again only so that the choices hold the answers. */
export function keepAsTaken(doubts) {
  const withFiles = doubts.filter(hasFileOf);
  for (const doubt of withFiles) addAnswer(doubt, doubt.answers.at(-1));
  const close = () => {
    const stillOpen = openDoubts().filter((doubt) => !doubts.includes(doubt));
    setDoubts(entries.scenario, stillOpen);
  };
  if (withFiles.length) {
    reshape(close);
    readFiles({ asTaken: true });
  } else {
    reshape(close, "accepting");
  }
}

/** An answer takes the place of any earlier one to the same doubt, with which the file may have been refused. */
function addAnswer(doubt, answer) {
  for (const other of doubt.answers) removeChoices(keywordsOf(doubt, other));
  addChoices(keywordsOf(doubt, answer));
}

function keywordsOf({ about }, { keywords = {} }) {
  if (about === "log") return forTheLog(keywords);
  return keywords;
}

function setDoubts(scenario, doubts) {
  if (doubts.length) scenario.doubts = doubts;
  else delete scenario.doubts;
}

/** The choices that bear on the sheet, as text that can be compared. */
function sheetChoicesText() {
  const { sheet, time_unit, columns = {} } = files.choices;
  const sheetColumns = Object.entries(columns).filter(([key]) => !key.startsWith(LOG_PREFIX));
  return JSON.stringify([sheet, time_unit, sheetColumns]);
}

/** The sheet itself is read again, unless that would undo edits and only the log's reading has changed. */
function mustReadSheet() {
  if (!files.sheet) return false;
  return !files.read || !files.log || isOnlyFromFiles() || Boolean(files.sheetAnew);
}

const formWithSheet = () => formOf({ ...files.choices, file: files.sheet, stops: files.log });

/** The form that lays the log over the line on the page, without the choices that bear on a sheet. */
function formWithPageLine() {
  const { scenario } = withNumbersParsed({ scenario: { ...scenarioToSend(), what_if: undefined } });
  delete scenario.doubts;
  undoLog(scenario.lines, files.logged ?? {}, files.unlogged);
  const logColumns = Object.entries(files.choices.columns ?? {}).filter(([key]) =>
    key.startsWith(LOG_PREFIX),
  );
  return formOf({
    ...files.choices,
    sheet: null,
    time_unit: null,
    columns: Object.fromEntries(logColumns),
    file: new File([JSON.stringify(scenario)], PAGE_FILE_NAME),
    stops: files.log,
  });
}

/**
 * Have the service load and survey the files, and show the outcome unless a later reading has begun.
 * With `asTaken`, the new choices only confirm the last reading.
 */
async function readFiles({ asTaken = false } = {}) {
  files.figuresAnew ||= !asTaken;
  latestReading += 1;
  const reading = latestReading;
  const isLatest = () => reading === latestReading;
  clearProblems();
  noticeBox.ariaBusy = "true";
  if (!files.told) fill(noticeBox, notice("", "", "Reading…"));
  const fromSheet = mustReadSheet();
  let surveying = Promise.resolve({});
  try {
    const form = fromSheet ? formWithSheet() : formWithPageLine();
    surveying = upload("survey", form).catch(() => ({}));
    const loaded = await upload("load", form);
    const surveys = await surveying;
    if (!fromSheet && isLatest()) await catchUpWithSheet(asTaken);
    if (isLatest()) acceptReading(loaded, surveys, fromSheet);
  } catch (failure) {
    const surveys = await surveying;
    if (isLatest()) showRefusal(failure, surveys, fromSheet);
  }
}

/**
 * Bring what is known of the sheet up to date, without taking in its figures. The log settles some of what was said
 * of it alone, such as that nothing ever stops, and a doubt that was kept `asTaken` adds to its choices.
 */
async function catchUpWithSheet(asTaken) {
  const { source, made } = files;
  if (!source || !(asTaken || source.warnings.length)) return;
  const together = await upload("load", formWithSheet()).catch(() => null);
  if (!together) return;
  source.warnings = source.warnings.filter((warning) => together.warnings.includes(warning));
  made.table = together.choices.table;
}

function acceptReading({ scenario, source, reading, notes, matched, choices }, surveys, fromSheet) {
  const hasCycleTimes = surveys.table?.columns.some(({ field }) => field === "cycle_time");
  restoreFileForms(scenario, hasCycleTimes);
  if (!files.log) {
    files.source = structuredClone(source);
  } else if (!fromSheet && files.source) {
    const ofSheet = markedAsEdited(files.source);
    source.reading.unshift(...ofSheet.reading);
    source.warnings.unshift(...ofSheet.warnings);
  }

  // When the same line is read again, the money and the what-ifs on the page stay.
  const again = files.read || !files.sheet;
  if (files.log) forgetReplacedDoubts(scenario, matched, again);
  const doubts = doubtsAfterReading(scenario.doubts ?? [], choices, again);
  if (files.figuresAnew || isOnlyFromFiles()) {
    let whole = scenario;
    if (again) whole = { ...entries.scenario, time_unit: scenario.time_unit, lines: scenario.lines };
    setDoubts(whole, doubts);
    const name = files.log ? "the stop log" : "reading the file";
    replaceScenario(whole, name, { source, again, edited: !fromSheet });
    files.logged = files.log ? failureData(whole.lines) : null;
  } else {
    // The reading was only confirmed, so what has been typed since stays too.
    reshape(() => {
      setDoubts(entries.scenario, doubts);
      Object.assign(entries.source, source);
    });
  }

  if (fromSheet) {
    files.read = true;
    files.sheetAnew = false;
    files.made = choices;
  } else {
    files.made = { table: files.made?.table, ...choices };
  }
  files.figuresAnew = false;
  if (!one("#paste").hidden) showPaste(false);
  showOutcome({
    ...withQuestions(surveys, [], fromSheet),
    title: titleOf(scenario),
    reading,
    notes,
    matched,
  });
}

/** The doubts about an earlier log stay while any station has its figures, unless this log raises them too. */
function forgetReplacedDoubts(scenario, matched, again) {
  const found = (scenario.doubts ?? []).map(doubtKey);
  const inForce = again && holdsEarlierLog(scenario.lines, matched);
  files.earlierDoubts = files.earlierDoubts?.filter((key) => inForce && !found.includes(key));
}

/** A file that is read `again` replaces the doubts about it. The reading's `choices` have a part for each file. */
function doubtsAfterReading(found, choices, again) {
  if (!again) return found;
  const wasRead = ({ about }) => about in choices;
  const staying = openDoubts().filter((doubt) => !wasRead(doubt) || isAboutEarlierLog(doubt));
  return [...staying, ...found.filter(wasRead)];
}

function titleOf(scenario) {
  if (files.log) return `Took the stops from ${files.log.name}`;
  const stations = scenario.lines.flatMap((line) => line.stations);
  return `Read ${counted(stations.length, "station")} from ${files.sheet.name}`;
}

function showRefusal(failure, surveys, fromSheet) {
  const problems = problemsOf(failure);
  const refusal = problems.map(({ reason }) => reason);
  showOutcome({ ...withQuestions(surveys, failure.questions, fromSheet), refusal });
  if (fromSheet) return;
  // The line on the page went as a file. What is wrong with it is shown at its cell.
  const onPage = problems.filter(({ place }) => ["file", "scenario"].includes(place[0]) && place[1]);
  for (const { place } of onPage) place[0] = "scenario";
  if (onPage.length) showProblems(new Failure({ error: "input", problems: onPage }), noticeBox);
}

/** Store and show the outcome of a reading. Null clears it. */
function showOutcome(outcome) {
  files.told = outcome;
  storeValue("files", files);
  noticeBox.ariaBusy = "false";
  if (outcome) fill(noticeBox, noticeOf(outcome));
  else fill(noticeBox);
  drawPanel({ apply: applyChoices, replace: replaceChoices });
  changes.dispatchEvent(new Event("read"));
  drawLogReport();
}
