// Everything that the user has entered, kept in the browser: the scenario, the keywords, and what is unfolded.
// The scenario is edited in place, in the form that a scenario file has.

import { isGroup, keysOf } from "./places.js";

const KEY = "interstage.entries.1";
const UNDONE = ["scenario", "line", "goal", "source"];

export const blankLine = () => ({ stations: [1, 2, 3].map((n) => ({ name: `Station ${n}` })) });
export const blankScenario = () => ({ time_unit: "min", lines: [blankLine()] });

export const entries = { scenario: blankScenario(), line: 0, live: true, ...stored() };

// "edit": any value changed. "reshape": the controls must be redrawn. "rename": so must those that list names.
// "replace": another line has taken the place of the last, whose answers no longer matter.
export const changes = new EventTarget();

let undoable = null;

function stored() {
  try {
    const found = JSON.parse(localStorage.getItem(KEY));
    return found.scenario.lines[found.line].stations ? found : {};
  } catch {
    return {};
  }
}

export function announce(type) {
  try {
    localStorage.setItem(KEY, JSON.stringify(entries));
  } catch {
    // Storage is full or turned off: the entries last until the page is left.
  }
  if (type !== "edit") changes.dispatchEvent(new Event(type));
  changes.dispatchEvent(new Event("edit"));
}

export const shownLine = () => entries.scenario.lines[entries.line];
export const linePlace = () => `scenario.lines.${entries.line}`;
export const lineName = (line) => line.name?.trim() || "Line";
export const valueAt = (place) => keysOf(place).reduce((owner, key) => owner?.[key], entries);

/** `undefined` takes the entry away, and with it any group that it leaves empty. */
export function put(place, value) {
  const into = (owner, [key, ...rest]) => {
    if (rest.length) {
      into((owner[key] ??= {}), rest);
      if (!Array.isArray(owner) && !Object.keys(owner[key]).length) delete owner[key];
    } else if (value === undefined) delete owner[key];
    else owner[key] = value;
  };
  into(entries, keysOf(place));
}

export function write(place, value) {
  put(place, value);
  if (place.startsWith("scenario.")) undoable = null;
  announce("edit");
}

/** Make a change that adds or removes controls. With `what`, it can be undone until the next edit. */
export function reshape(change, what = null) {
  const before = Object.fromEntries(UNDONE.map((key) => [key, structuredClone(entries[key])]));
  change();
  undoable = what && { what, before };
  announce("reshape");
}

/** Change what is in view, and no figure. */
export function show(view) {
  Object.assign(entries, view);
  announce("reshape");
}

export const undoName = () => undoable?.what;
export const undo = () => reshape(() => Object.assign(entries, undoable.before, { opened: null }));

/**
 * Take in a whole scenario. `source` tells how its files were read. With `again` it is the same line, read anew, and
 * with `edited` it holds what was typed as well.
 */
export function adopt(scenario, what, { source = null, again = false, edited = false } = {}) {
  for (const station of scenario.lines.flatMap((line) => line.stations)) {
    if (station.buffer !== undefined && !isGroup(station.buffer)) station.buffer = { size: station.buffer };
  }
  if (!again) announce("replace");
  reshape(() => {
    Object.assign(entries, { scenario, opened: null }, !again && { goal: undefined });
    if (!again || !shownLine()) entries.line = 0;
    entries.source = source && { ...source, edited, lines: fingerprint() };
  }, what);
}

/** Whether the lines are as they were last taken in, and whether they are then all the files' own. */
export const untouched = () => entries.source?.lines === fingerprint();
export const asRead = () => untouched() && !entries.source.edited;

function fingerprint() {
  let hash = 0;
  for (const character of JSON.stringify([entries.scenario.time_unit, entries.scenario.lines])) {
    hash = (Math.imul(hash, 31) + character.codePointAt(0)) | 0;
  }
  return hash;
}
