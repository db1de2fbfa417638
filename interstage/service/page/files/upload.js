// Bringing a line in: an example, a file, pasted rows, or a stop log for the line that is there.

import { Failure, get, upload } from "../browser/api.js";
import { element, onSubmit, one } from "../browser/dom.js";
import { adopt, entries, scenarioToSend, write } from "../entries/entries.js";
import { clearProblems, list, notice, showProblems } from "../controls/problems.js";
import { offerReading, readingParts, resetReading } from "./options.js";
import { SECONDS } from "../entries/time_unit.js";
import { inPageWords } from "../controls/labels.js";

const OWN = "your entries.json";
const where = one("#import-notice");

let files = null; // {file, stops, read}: what "Read again" sends. Without `file`, the log is for the entries.

export function startImporting() {
  picker("#open-sheet", "#sheet-file", (file) => begin({ file }));
  picker("#open-log", "#log-file", (stops) => begin({ file: files?.read ? null : files?.file, stops }));
  one("#open-paste").addEventListener("click", () => showPaste(one("#paste").hidden));
  onSubmit(one("#paste"), () => readRows(entries.pasted ?? ""));
  onSubmit(one("#reading"), read);
  one("#load-example").addEventListener("click", useExample);
  get("v1/examples").then(
    (examples) => {
      one("#examples").append(...examples.map(({ name, description }) => new Option(description, name)));
      one("#load-example").disabled = false;
    },
    (failure) => showProblems(failure, where),
  );
}

export function closeImport() {
  files = null;
  resetReading();
  clearProblems();
  where.replaceChildren();
}

export function readRows(text) {
  write("pasted", text);
  begin({ file: new File([text], "Pasted rows") });
}

function picker(opener, selector, take) {
  const input = one(selector);
  one(opener).addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    if (input.files.length) take(input.files[0]);
    input.value = "";
  });
}

function showPaste(open) {
  one("#paste").hidden = !open;
  one("#open-paste").setAttribute("aria-expanded", open);
  one(open ? "#paste textarea" : "#open-paste").focus();
}

async function useExample() {
  closeImport();
  try {
    const { scenario } = await get(`v1/examples/${one("#examples").value}`);
    adopt(scenario, "the example");
    where.replaceChildren(notice("done", "", scenario.description));
  } catch (failure) {
    showProblems(failure, where);
  }
}

function begin(chosen) {
  const sameSheet = chosen.file && chosen.file === files?.file;
  if (!sameSheet) closeImport();
  files = chosen;
  read();
}

async function read() {
  const sent = files;
  const parts = readingParts();
  parts.append("file", sent.file ?? new File([JSON.stringify(scenarioToSend())], OWN));
  if (sent.stops) parts.append("stops", sent.stops);
  clearProblems();
  where.replaceChildren(notice("", "", "Reading…"));
  try {
    const loaded = await upload(parts);
    if (sent === files) accept(loaded);
  } catch (failure) {
    if (!(failure instanceof Failure)) throw failure;
    if (sent === files) refuse(failure);
  }
}

function accept({ scenario, reading, warnings }) {
  files.read = true;
  const stations = scenario.lines.flatMap((line) => line.stations);
  if (reading.some((line) => line.includes("-> cycle_time")))
    stations.forEach((station) => byCycleTime(station, scenario.time_unit));
  adopt(scenario, files.stops ? "the stop log" : "reading the file");
  if (!one("#paste").hidden) showPaste(false);
  const title = files.stops
    ? `Took the stops from ${files.stops.name}`
    : `Read ${stations.length} station${stations.length === 1 ? "" : "s"} from ${files.file.name}`;
  const told = reading.length ? offerReading(warnings, Boolean(files.stops)) : warnings;
  const how = element(
    "details",
    {},
    element("summary", {}, "How it was read"),
    element("pre", {}, inPageWords(reading.join("\n"))),
  );
  where.replaceChildren(
    notice(told.length ? "doubtful" : "done", title, list(told.map(inPageWords)), reading.length && how),
  );
}

/** A scenario gives speed or cycle time, whichever is shorter. The table should show what the sheet had. */
function byCycleTime(station, unit) {
  if (station.rate === undefined) return;
  const [rate, per = unit] = String(station.rate).split("/");
  const seconds = +(SECONDS[per] / rate).toPrecision(15);
  if (seconds !== +seconds.toPrecision(7)) return;
  station.cycle_time = `${seconds} s`;
  delete station.rate;
}

function refuse(failure) {
  const inEntries = failure.problems.filter(({ field }) => !files.file && field.startsWith("file."));
  for (const problem of inEntries) problem.field = problem.field.replace("file", "scenario");
  const told = offerReading(failure.message.split("\n"), Boolean(files.stops));
  if (!inEntries.length) failure.problems = told.map((message) => ({ field: null, message }));
  showProblems(failure, where);
}
