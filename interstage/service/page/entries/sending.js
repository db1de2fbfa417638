// The entries as the service takes them.

import { Failure } from "../browser/api.js";
import { entries, isUnchangedSinceReading } from "./entries.js";
import { parseNumber } from "./numbers.js";
import { isGroup } from "./places.js";

const EDITED = "Figures were changed on the page after the files were read. The inputs shown are those used.";
const EARLIER = "As the files were read, before later edits: ";

/** A copy of the scenario, in the form in which it is sent. */
export function scenarioToSend() {
  const scenario = structuredClone(entries.scenario);
  // A station that was moved to the end keeps its buffer on the page, in case it moves back, but has none to send.
  for (const line of scenario.lines) delete line.stations.at(-1).buffer;
  // A what-if's values are saved as they are sent, so a typed number goes as a number.
  for (const { set = {}, sweep = {} } of scenario.what_if ?? []) {
    convertDigitsToNumbers(set);
    convertDigitsToNumbers(sweep);
    convertDigitsToNumbers(sweep.values ?? []);
  }
  return scenario;
}

function convertDigitsToNumbers(group) {
  for (const [key, value] of Object.entries(group)) {
    if (typeof value === "string" && String(Number(value)) === value) group[key] = Number(value);
  }
}

/** How the files were read, for the report. After an edit, a warning may no longer hold, and says so. */
export function sourceToSend() {
  if (!entries.source) return undefined;
  const { reading, warnings } = entries.source;
  if (!reading.length && !warnings.length) return undefined;
  if (isUnchangedSinceReading()) return { reading, warnings };
  return markedAsEdited({ reading, warnings });
}

/** The account of a reading, with a word that the figures have been edited since. */
export function markedAsEdited({ reading, warnings }) {
  const marked = (warning) => (warning.startsWith(EARLIER) ? warning : EARLIER + warning);
  return {
    reading: [...reading.filter((line) => line !== EDITED), EDITED],
    warnings: warnings.map(marked),
  };
}

/** A copy of `body` in which each {typed: text} is a number. Throws a `Failure` for those that still cannot be read. */
export function withNumbersParsed(body) {
  const problems = [];
  const visit = (value, place) => {
    if (!isGroup(value)) return value;
    if (Array.isArray(value)) return value.map((item, index) => visit(item, [...place, index]));
    if (typeof value.typed === "string") {
      const parsed = parseNumber(value.typed);
      if (parsed.problem) problems.push(numberProblem(value.typed, place));
      return parsed.value;
    }
    const pairs = Object.entries(value).map(([key, item]) => [key, visit(item, [...place, key])]);
    return Object.fromEntries(pairs);
  };
  const copy = visit(body, []);
  if (problems.length) throw new Failure({ error: "input", problems });
  return copy;
}

/** The problem to show at a typed number that cannot be read without the user. */
export function numberProblem(text, place) {
  const { problem, readings } = parseNumber(text);
  return { place, reason: [`“${text.trim()}” ${problem}`], readings };
}
