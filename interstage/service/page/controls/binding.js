// A control with data-place shows and writes that entry. data-kind says how its text is read, and with data-needed
// an empty text is kept, so that the service asks for it.

import { all } from "../browser/dom.js";
import { announce, valueAt, write } from "../entries/entries.js";
import { NUMBERS } from "../entries/keys.js";
import { entryFor, formatNumber, learnFrom } from "../entries/numbers.js";
import { keysOf } from "../entries/places.js";
import { numberProblem } from "../entries/sending.js";
import { markProblem, unmarkProblem } from "./problems.js";

const BOUND_CONTROL = ":is(input, select, textarea)[data-kind]";
const LIST_SEPARATOR = /[;\t\n]|,\s/;

const holdsNumbers = ({ dataset }) => NUMBERS.includes(dataset.kind) || dataset.kind === "list";
const listItems = (text) => text.split(LIST_SEPARATOR).filter((item) => item.trim());

function showEntry(control) {
  const value = valueAt(control.dataset.place);
  if (control.type === "checkbox") {
    control.checked = Boolean(value);
  } else if (holdsNumbers(control)) {
    const numbers = [value].flat().map((number) => formatNumber(number, control.dataset.kind));
    control.value = numbers.join("; ");
  } else {
    control.value = value ?? "";
  }
  if (control.selectedIndex === -1) control.selectedIndex = 0;
}

/** The entry that a control's present content stands for. */
function entryOf(control) {
  const { value, dataset } = control;
  if (control.type === "checkbox") return control.checked;
  if (dataset.kind === "list") return listItems(value).map(entryFor);
  if (!value.trim()) return "needed" in dataset ? "" : undefined;
  if (holdsNumbers(control)) return entryFor(value);
  return value.trim();
}

/** Show each entry in its control, except where the user is typing. */
export function fillControls(root = document) {
  for (const control of all(BOUND_CONTROL, root)) {
    if (!("typing" in control.dataset)) showEntry(control);
  }
}

/** When the user leaves a control, show how its number was read, or ask which reading is meant. */
function finishTyping(control) {
  delete control.dataset.typing;
  if (!holdsNumbers(control)) return;
  const { place, kind } = control.dataset;
  if (kind === "list") listItems(control.value).forEach(learnFrom);
  else learnFrom(control.value);
  announce("edit");
  fillControls();
  const unreadable = valueAt(place)?.typed;
  if (unreadable) markProblem(control, numberProblem(unreadable, keysOf(place)));
}

export function bindControls() {
  const onInput = ({ target }) => {
    unmarkProblem(target);
    if (!target.matches(BOUND_CONTROL)) return;
    if (!target.matches("select, [type=checkbox]")) target.dataset.typing = "";
    write(target.dataset.place, entryOf(target));
  };
  document.addEventListener("input", onInput, { capture: true });
  document.addEventListener("focusout", ({ target }) => {
    if (target.isConnected && "typing" in target.dataset) finishTyping(target);
  });
}
