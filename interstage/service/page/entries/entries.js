// Everything that the user has entered, kept in the browser: the scenario, the keywords, and what is unfolded.
// The scenario is edited in place, in the form that a scenario file has.

import { isGroup, keysOf } from "./places.js";

const STORAGE_KEY = "interstage.entries.1";
const RESTORED_BY_UNDO = ["scenario", "line", "goal", "source"];

export const blankLine = () => ({ stations: [1, 2, 3].map((n) => ({ name: `Station ${n}` })) });
export const blankScenario = () => ({ time_unit: "min", lines: [blankLine()] });

/** `line` is the index of the line in view, and `live` says whether an answer follows each change. */
export const entries = { scenario: blankScenario(), line: 0, live: true, ...storedEntries() };

/**
 * Sends these events:
 *   edit      any value changed
 *   reshape   all controls must be redrawn
 *   rename    the controls that list names must be redrawn
 *   read      a reading of the files has ended, or they were closed
 *   replace   another scenario has taken the place of the last, whose answers no longer matter
 */
export const changes = new EventTarget();

let undoable = null; // {name, before} of the last change, if it can be undone

function storedEntries() {
  try {
    const stored = JSON.parse(localStorage.getItem(STORAGE_KEY));
    if (stored.scenario.lines[stored.line].stations) return stored;
  } catch {
    // Nothing is stored, or nothing that holds a line.
  }
  return {};
}

/** Store the entries, and send an event of `changes`. Every other event is followed by "edit". */
export function announce(type) {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(entries));
  } catch {
    // Storage is full or turned off: the entries last until the page is left.
  }
  if (type !== "edit") changes.dispatchEvent(new Event(type));
  changes.dispatchEvent(new Event("edit"));
}

export const shownLine = () => entries.scenario.lines[entries.line];
export const openDoubts = () => entries.scenario.doubts ?? [];
export const linePlace = () => `scenario.lines.${entries.line}`;
export const lineName = (line) => line.name?.trim() || "Line";
export const valueAt = (place) => keysOf(place).reduce((owner, key) => owner?.[key], entries);

/** Set an entry without announcing it. `undefined` removes the entry, and any group that it leaves empty. */
export function put(place, value) {
  putInto(entries, keysOf(place), value);
}

function putInto(owner, [key, ...innerKeys], value) {
  if (innerKeys.length) {
    owner[key] ??= {};
    putInto(owner[key], innerKeys, value);
    const isEmpty = !Object.keys(owner[key]).length;
    if (isEmpty && !Array.isArray(owner)) delete owner[key];
  } else if (value === undefined) {
    delete owner[key];
  } else {
    owner[key] = value;
  }
}

/** Set an entry, and announce the edit. */
export function write(place, value) {
  put(place, value);
  if (place.startsWith("scenario.")) undoable = null;
  announce("edit");
}

/** Make a change that adds or removes controls. With a `name`, it can be undone until the next edit. */
export function reshape(change, name = null) {
  const before = Object.fromEntries(RESTORED_BY_UNDO.map((key) => [key, structuredClone(entries[key])]));
  change();
  undoable = name ? { name, before } : null;
  announce("reshape");
}

/** Change what is in view, and no figure. */
export function setView(view) {
  Object.assign(entries, view);
  announce("reshape");
}

export const undoName = () => undoable?.name;
export const undo = () => reshape(() => Object.assign(entries, undoable.before, { opened: null }));

/**
 * Take in a whole scenario, as a change that can be undone by `name`. `source` tells how its files were read.
 * With `again` it is the same line, read anew, and with `edited` it holds what was typed as well.
 */
export function replaceScenario(scenario, name, { source = null, again = false, edited = false } = {}) {
  for (const station of scenario.lines.flatMap((line) => line.stations)) {
    if (station.buffer !== undefined && !isGroup(station.buffer)) station.buffer = { size: station.buffer };
  }
  if (!again) announce("replace");
  reshape(() => {
    entries.scenario = scenario;
    entries.opened = null;
    if (!again) entries.goal = undefined;
    if (!again || !shownLine()) entries.line = 0;
    entries.source = source ? { ...source, edited, lines: hashOfLines() } : null;
  }, name);
}

export const isUnchangedSinceReading = () => entries.source?.lines === hashOfLines();

/** Whether the lines hold only what the files gave, and nothing that was typed before or since. */
export const isOnlyFromFiles = () => isUnchangedSinceReading() && !entries.source.edited;

function hashOfLines() {
  let hash = 0;
  for (const character of JSON.stringify([entries.scenario.time_unit, entries.scenario.lines])) {
    hash = (Math.imul(hash, 31) + character.codePointAt(0)) | 0;
  }
  return hash;
}
