// A control with data-place shows and writes that entry. data-line is a place within the line that is shown.

import { all } from "../browser/dom.js";
import { entries, linePlace, reshape, valueAt, write } from "../entries/entries.js";
import { changeUnit } from "../entries/time_unit.js";

const DIGITS = 6;

/** Long fractions are only shown rounded: the entry keeps every digit until it is edited. */
export const shown = (value) =>
  String(
    typeof value === "number" && value % 1 && value < 10 ** DIGITS
      ? +value.toPrecision(DIGITS)
      : (value ?? ""),
  );

export function fillControls() {
  for (const control of all("[data-line]")) control.dataset.place = `${linePlace()}.${control.dataset.line}`;
  for (const control of all(":is(input, select, textarea)[data-place]")) {
    const value = valueAt(control.dataset.place);
    if (control.type === "radio") control.checked = control.value === value;
    else if (control.type === "checkbox") control.checked = Boolean(value);
    else control.value = shown(value);
    if (control.selectedIndex === -1) control.selectedIndex = 0;
  }
}

export function bindControls() {
  document.addEventListener(
    "input",
    ({ target }) => {
      if (!target.dataset.place) return;
      if (target.dataset.place === "scenario.time_unit")
        return reshape(() => changeUnit(entries.scenario, target.value));
      write(
        target.dataset.place,
        target.type === "checkbox" ? target.checked : target.value.trim() && target.value,
      );
    },
    { capture: true },
  );
}
