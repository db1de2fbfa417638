// How the files are read: first what the service asks, then the lists and options on which to correct it.

import { all, button, download, element, fill, keepingFocus, labelled, one, select } from "../browser/dom.js";
import { LOG_PREFIX, files } from "./choices.js";
import { columnList, isUnmatched, labelList, machineList } from "./lists.js";
import { USUAL, isOption, optionField, rareOptions } from "./options.js";

const panel = one("#reading");

const fieldGrid = (fields) => element("div", { class: "fields" }, fields);

/** `apply` reads the files again with further keywords, and `replace` with only those that it is given. */
export function drawPanel({ apply, replace }) {
  const { table, log, refusal, questions = [] } = files.told ?? {};
  panel.hidden = !table && !log && !questions.length && !refusal;
  if (panel.hidden) {
    fill(panel);
    return;
  }
  const content = questions.filter(needsOwnField).map((question) => questionField(question, apply));
  if (files.log) content.push(fieldGrid(USUAL.map((key) => optionField(key, apply))));
  content.push(listFolds(table, log, apply), optionsFold(table, log, apply), choiceButtons(replace));
  keepingFocus(() => fill(panel, content));
}

/** A fold that stays open if the one that it replaces was. */
function fold(title, count, content, startsOpen = false) {
  const wasOpen = all("details[open]", panel).some(({ dataset }) => dataset.fold === title);
  const summary = element("summary", {}, `${title} `, element("span", { class: "count" }, String(count)));
  return element("details", { "data-fold": title, open: startsOpen || wasOpen }, summary, content);
}

function listFolds(table, log, apply) {
  const folds = [];
  if (log?.machines.length) {
    const anyUnmatched = log.machines.some(isUnmatched);
    folds.push(fold("Machines in the log", log.machines.length, machineList(log, apply), anyUnmatched));
  }
  if (log?.labels.length) {
    folds.push(fold("Labels in the log", log.labels.length, labelList(log, apply)));
  }
  if (log?.columns.length) {
    folds.push(fold("Columns of the log", log.columns.length, columnList(log, LOG_PREFIX, apply)));
  }
  if (table?.columns.length) {
    folds.push(fold("Columns of the sheet", table.columns.length, columnList(table, "", apply)));
  }
  return folds;
}

function optionsFold(table, log, apply) {
  const sheetField = (key, label, { sheets }) => {
    const choices = Object.fromEntries(sheets.map((name) => [name, name]));
    return optionField(key, apply, { label, otherwise: "As found", choices });
  };
  const fields = [];
  if (table?.sheets.length > 1) fields.push(sheetField("sheet", "Sheet of the stations", table));
  if (log?.sheets.length > 1) fields.push(sheetField("stops_sheet", "Sheet of the log", log));
  fields.push(rareOptions().map((key) => optionField(key, apply)));
  return fold("Options for reading", "", fieldGrid(fields));
}

function choiceButtons(replace) {
  const save = () => download(new Blob([JSON.stringify(files.made, null, 2)]), "choices.json");
  const buttons = [];
  if (!files.told.refusal) buttons.push(button("Save these choices", save));
  buttons.push(button("Use saved choices", () => one("#choices-file").click()));
  if (Object.keys(files.choices).length) buttons.push(button("Forget the choices", () => replace({})));
  return element("div", { class: "buttons" }, buttons);
}

/** A question about a machine is answered in the list of machines. */
const needsOwnField = ({ answers }) => !answers[0]?.keywords.machines;

/** A question has answers to choose from, or names the keyword that is to be typed. */
function questionField({ text, answers, keyword }, apply) {
  const content = [];
  if (answers.length) {
    const options = [[null, "Choose"], ...answers.map(({ keywords, label }) => [keywords, label])];
    const choose = (keywords) => {
      if (keywords) apply(keywords);
    };
    content.push(labelled(text, select(options, null, choose)));
  } else {
    content.push(text);
  }
  if (isOption(keyword) && !USUAL.includes(keyword)) content.push(optionField(keyword, apply));
  return element("div", { class: "asked" }, content);
}
