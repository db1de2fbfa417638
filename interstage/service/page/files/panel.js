// How the files are read: first what the service asks, then the lists and options on which to correct it.

import { all, button, download, element, fill, keepingFocus, labelled, one, select } from "../browser/dom.js";
import { files } from "./choices.js";
import { columnList, isUnmatched, labelList, machineList } from "./lists.js";
import { USUAL, isOption, optionField, rareOptions } from "./options.js";

const panel = one("#reading");

/** `apply` reads the files again with further keywords, and `replace` with only those that it is given. */
export function drawPanel({ apply, replace }) {
  const { table, log, questions = [] } = files.told ?? {};
  panel.hidden = !table && !log && !questions.length && !files.told?.refusal;
  if (panel.hidden) return fill(panel);

  const wasOpen = all("details[open]", panel).map(({ dataset }) => dataset.fold);
  const fold = (title, count, content, open = false) =>
    element(
      "details",
      { "data-fold": title, open: open || wasOpen.includes(title) },
      element("summary", {}, `${title} `, element("span", { class: "count" }, String(count ?? ""))),
      content,
    );
  const grid = (...fields) => element("div", { class: "fields" }, fields);
  const sheetField = (key, label, survey) => {
    const choices = Object.fromEntries((survey?.sheets ?? []).map((name) => [name, name]));
    return survey?.sheets.length > 1 && optionField(key, apply, { label, otherwise: "As found", choices });
  };
  const save = () => download(new Blob([JSON.stringify(files.made, null, 2)]), "choices.json");
  const content = [
    questions.filter(isOwnQuestion).map((question) => asked(question, apply)),
    files.log && grid(USUAL.map((key) => optionField(key, apply))),
    log?.machines.length > 0 &&
      fold(
        "Machines in the log",
        log.machines.length,
        machineList(log, apply),
        log.machines.some(isUnmatched),
      ),
    log?.labels.length > 0 && fold("Labels in the log", log.labels.length, labelList(log, apply)),
    log?.columns.length > 0 && fold("Columns of the log", log.columns.length, columnList(log, "log.", apply)),
    table?.columns.length > 0 &&
      fold("Columns of the sheet", table.columns.length, columnList(table, "", apply)),
    fold(
      "Options for reading",
      null,
      grid(
        sheetField("sheet", "Sheet of the stations", table),
        sheetField("stops_sheet", "Sheet of the log", log),
        rareOptions().map((key) => optionField(key, apply)),
      ),
    ),
    element(
      "div",
      { class: "buttons" },
      !files.told.refusal && button("Save these choices", save),
      button("Use saved choices", () => one("#choices-file").click()),
      Object.keys(files.choices).length > 0 && button("Forget the choices", () => replace({})),
    ),
  ];
  return keepingFocus(() => fill(panel, content));
}

/** The list of machines asks for their stations, and a warning that the notice gives needs no second telling. */
const isOwnQuestion = ({ answers, keyword }) =>
  !answers[0]?.keywords.machines && (answers.length > 0 || files.told.refusal || !USUAL.includes(keyword));

/** A question has answers to choose from, or names the keyword that is to be typed. */
function asked({ text, answers, keyword }, apply) {
  const options = [[null, "Choose"], ...answers.map(({ keywords, label }) => [keywords, label])];
  const choice = answers.length > 0 && select(options, null, (keywords) => keywords && apply(keywords));
  const typed = isOption(keyword) && !USUAL.includes(keyword) && optionField(keyword, apply);
  return element("div", { class: "asked" }, choice ? labelled(text, choice) : text, typed);
}
