// Everything that the user has entered, kept in the browser. A place is a dotted path, as in the API's errors.
// The scenario is edited in place, so that keys with no control on the page stay as they are.

const KEY = "interstage.entries.1";

export const blankLine = () => ({ stations: [1, 2, 3].map((n) => ({ name: `Station ${n}` })) });
export const blankScenario = () => ({ time_unit: "min", lines: [blankLine()] });

export const entries = { scenario: blankScenario(), line: 0, goal: "total", ...stored() };
export const changes = new EventTarget(); // "edit": any value changed. "reshape": the controls must be redrawn.

let undoable = null;

function stored() {
  try {
    const found = JSON.parse(localStorage.getItem(KEY));
    return found.scenario.lines[found.line].stations ? found : {};
  } catch {
    return {};
  }
}

function announce(type) {
  try {
    localStorage.setItem(KEY, JSON.stringify(entries));
  } catch {
    // Storage is full or turned off: the entries last until the page is left.
  }
  if (type === "reshape") changes.dispatchEvent(new Event(type));
  changes.dispatchEvent(new Event("edit"));
}

export const shownLine = () => entries.scenario.lines[entries.line];
export const linePlace = () => `scenario.lines.${entries.line}`;
export const valueAt = (place) => place.split(".").reduce((owner, key) => owner?.[key], entries);

export function write(place, value) {
  put(entries, place.split("."), value);
  if (place.startsWith("scenario.")) undoable = null;
  announce("edit");
}

function put(owner, [key, ...rest], value) {
  if (rest.length) {
    put((owner[key] ??= {}), rest, value);
    if (!Array.isArray(owner) && !Object.keys(owner[key]).length) delete owner[key];
  } else if (value === "") delete owner[key];
  else owner[key] = value;
}

/** Make a change that adds or removes controls. With `what`, it can be undone until the next edit. */
export function reshape(change, what = null) {
  const before = JSON.stringify({ scenario: entries.scenario, line: entries.line, goal: entries.goal });
  change();
  undoable = what && { what, before };
  announce("reshape");
}

export const undoName = () => undoable?.what;
export const undo = () => reshape(() => Object.assign(entries, JSON.parse(undoable.before)));

export function adopt(scenario, what) {
  for (const station of scenario.lines.flatMap((line) => line.stations)) {
    if (typeof station.buffer === "number") station.buffer = { size: station.buffer };
  }
  const priced = scenario.economics || scenario.lines.every((line) => line.economics);
  reshape(() => Object.assign(entries, { scenario, line: 0, goal: priced ? "profit" : "total" }), what);
}

/** A station that was moved to the end keeps its buffer here, in case it moves back, but has none to send. */
export function scenarioToSend() {
  const scenario = structuredClone(entries.scenario);
  for (const line of scenario.lines) delete line.stations.at(-1).buffer;
  return scenario;
}
