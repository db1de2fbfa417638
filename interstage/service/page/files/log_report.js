// The stop log as it was read: its report, and the files to download. It needs no station table.

import { upload, uploadForFile } from "../browser/api.js";
import { button, download, element, fill, one } from "../browser/dom.js";
import { notice } from "../controls/notices.js";
import { changes, entries } from "../entries/entries.js";
import { LOG_PREFIX, files, formOf } from "./choices.js";

const fold = one("#log-report");
const report = one(".report", fold);
const problemBox = one(".problems", fold);

let latest = null; // The log and the keywords of the last request, so that a slow reply cannot overtake a later one.

/** The choices that bear on the log, as the keywords of `fit`. */
function fitKeywords() {
  const { machines, stops_sheet, columns = {}, ...others } = files.choices;
  const logColumns = Object.entries(columns).filter(([key]) => key.startsWith(LOG_PREFIX));
  return {
    ...others,
    sheet: stops_sheet,
    columns: Object.fromEntries(logColumns),
    time_unit: entries.scenario.time_unit,
  };
}

/** Bring the report up to date with the last reading of the files. */
export async function drawLogReport() {
  if (!files.log || !files.told) {
    latest = null;
    fold.hidden = true;
    return;
  }
  // After a reading that succeeded, its warnings stand above the report already.
  fold.classList.toggle("told", !files.told.refusal);
  const keywords = fitKeywords();
  const asked = { log: files.log, choices: files.choices.choices, keywords: JSON.stringify(keywords) };
  if (latest && Object.keys(asked).every((key) => asked[key] === latest[key])) return;
  latest = asked;
  fold.ariaBusy = "true";
  const request = { ...keywords, log: files.log };
  try {
    const view = await upload("fit/view", formOf(request));
    if (latest === asked) showReport(view, request);
  } catch (failure) {
    if (latest === asked) showFailure(failure);
  }
}

function setLogDoubts(doubts) {
  files.logDoubts = doubts;
  changes.dispatchEvent(new Event("read"));
}

function showReport({ html, doubts }, request) {
  report.innerHTML = html; // The service's own rendering, which escapes the user's text.
  one(".doubts", report)?.remove(); // They stand above the files, with their buttons.
  setLogDoubts(doubts);
  const saver = (route, format, csv) => () => save(route, format, formOf({ ...request, csv }));
  fill(
    one(".buttons", fold),
    button("Download the log's report", saver("report", "html")),
    button("Events for Excel", saver("events", "xlsx")),
    button("Events as CSV", saver("events", "csv")),
    button("Events with semicolons", saver("events", "csv", "semicolon")),
  );
  fill(problemBox);
  fold.hidden = false;
  fold.ariaBusy = "false";
}

/** Take away the report of an earlier reading. Why a log is refused is told above, so it is not repeated. */
function showFailure(failure) {
  latest = null;
  setLogDoubts([]);
  fill(report);
  fill(one(".buttons", fold));
  fill(problemBox, notice("wrong", "", failure.message));
  fold.hidden = Boolean(files.told.refusal);
  fold.ariaBusy = "false";
}

async function save(route, format, form) {
  fill(problemBox, element("p", { class: "hint" }, "Writing the file…"));
  try {
    download(await uploadForFile(`fit/${route}?format=${format}`, form), `interstage-log-${route}.${format}`);
    fill(problemBox);
  } catch (failure) {
    fill(problemBox, notice("wrong", "", failure.message));
  }
}
