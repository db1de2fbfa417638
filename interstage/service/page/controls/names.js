// The input for a name that other entries refer to.

import { announce } from "../entries/entries.js";

/**
 * Call `rename(old, name)` whenever the input holds a new name that `taken` does not refuse. While a name is empty or
 * used twice, as it may be between two keys, the references keep the last one that was not.
 */
export function carryName(control, known, taken, rename) {
  control.addEventListener("input", () => {
    const name = control.value.trim();
    if (!name || name === known || taken(name)) return;
    if (known) rename(known, name);
    known = name;
    announce("rename");
  });
  return control;
}
