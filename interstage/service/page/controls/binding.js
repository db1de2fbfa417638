// A control with data-place shows and writes that entry. data-kind says how its text is read, and with data-needed
// an empty text is kept, so that the service asks for it.

import { all } from "../browser/dom.js";
import { announce, valueAt, write } from "../entries/entries.js";
import { NUMBERS } from "../entries/keys.js";
import { entryFor, learnFrom, shown } from "../entries/numbers.js";
import { keysOf } from "../entries/places.js";
import { doubtAbout } from "../entries/sending.js";
import { mark, unmark } from "./problems.js";

const BOUND = ":is(input, select, textarea)[data-kind]";
const LISTED = /[;\t\n]|,\s/; // between the numbers of a list

const holdsNumbers = ({ dataset }) => NUMBERS.includes(dataset.kind) || dataset.kind === "list";
const items = (text) => text.split(LISTED).filter((item) => item.trim());

function display(control) {
  const value = valueAt(control.dataset.place);
  if (control.type === "checkbox") control.checked = Boolean(value);
  else if (holdsNumbers(control)) {
    const each = [value].flat().map((number) => shown(number, control.dataset.kind));
    control.value = each.join("; ");
  } else control.value = value ?? "";
  if (control.selectedIndex === -1) control.selectedIndex = 0;
}

function entryOf(control) {
  const { value, dataset } = control;
  if (control.type === "checkbox") return control.checked;
  if (dataset.kind === "list") return items(value).map(entryFor);
  if (!value.trim()) return "needed" in dataset ? "" : undefined;
  return holdsNumbers(control) ? entryFor(value) : value.trim();
}

/** Show each entry in its control, except where the user is typing. */
export function fillControls(root = document) {
  for (const control of all(BOUND, root)) if (!("typing" in control.dataset)) display(control);
}

/** Show how the number was read, or ask. */
function commit(control) {
  delete control.dataset.typing;
  if (!holdsNumbers(control)) return;
  const { place, kind } = control.dataset;
  (kind === "list" ? items(control.value) : [control.value]).forEach(learnFrom);
  announce("edit");
  fillControls();
  const typed = valueAt(place)?.typed;
  if (typed) mark(control, doubtAbout(typed, keysOf(place)));
}

export function bindControls() {
  const onInput = ({ target }) => {
    unmark(target);
    if (!target.matches(BOUND)) return;
    if (!target.matches("select, [type=checkbox]")) target.dataset.typing = "";
    write(target.dataset.place, entryOf(target));
  };
  document.addEventListener("input", onInput, { capture: true });
  document.addEventListener("focusout", ({ target }) => {
    if (target.isConnected && "typing" in target.dataset) commit(target);
  });
}
