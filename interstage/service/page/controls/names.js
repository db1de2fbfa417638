// The input for a name that other entries refer to.

import { announce } from "../entries/entries.js";

/**
 * Call `rename(old, name)` whenever the input holds a new name that is not taken. While a name is empty or used
 * twice, as it may be between two keystrokes, the references keep the last one that was not.
 */
export function onRename(control, initialName, isTaken, rename) {
  let lastName = initialName;
  control.addEventListener("input", () => {
    const name = control.value.trim();
    if (!name || name === lastName || isTaken(name)) return;
    if (lastName) rename(lastName, name);
    lastName = name;
    announce("rename");
  });
}
