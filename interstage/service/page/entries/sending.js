// The entries as the service takes them.

import { Failure } from "../browser/api.js";
import { entries, untouched } from "./entries.js";
import { read } from "./numbers.js";
import { isGroup } from "./places.js";

const EDITED = "Figures were changed on the page after the files were read. The inputs shown are those used.";
const EARLIER = "As the files were read, before later edits: ";

/** A station that was moved to the end keeps its buffer here, in case it moves back, but has none to send. */
export function scenarioToSend() {
  const scenario = structuredClone(entries.scenario);
  for (const line of scenario.lines) delete line.stations.at(-1).buffer;
  // A what-if's values are saved as they are sent, so a typed number goes as a number.
  const plain = (value) =>
    typeof value === "string" && String(Number(value)) === value ? Number(value) : value;
  for (const group of (scenario.what_if ?? []).flatMap(({ set = {}, sweep = {} }) => [
    set,
    sweep,
    sweep.values ?? [],
  ])) {
    for (const key of Object.keys(group)) group[key] = plain(group[key]);
  }
  return scenario;
}

/** How the files were read, for the report. After an edit, a warning may no longer hold, and says so. */
export function sourceToSend() {
  if (!entries.source?.reading.length && !entries.source?.warnings.length) return undefined;
  const { reading, warnings } = entries.source;
  return untouched() ? { reading, warnings } : asEdited({ reading, warnings });
}

export const asEdited = ({ reading, warnings }) => ({
  reading: [...reading.filter((line) => line !== EDITED), EDITED],
  warnings: warnings.map((warning) => (warning.startsWith(EARLIER) ? warning : EARLIER + warning)),
});

/** `body` with every typed number settled. Throws a `Failure` for those that cannot be. */
export function settled(body) {
  const problems = [];
  const visit = (value, place) => {
    if (!isGroup(value)) return value;
    if (Array.isArray(value)) return value.map((item, index) => visit(item, [...place, index]));
    if (typeof value.typed === "string") {
      const found = read(value.typed);
      if (found.doubt) problems.push(doubtAbout(value.typed, place));
      return found.value;
    }
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, visit(item, [...place, key])]),
    );
  };
  const plain = visit(body, []);
  if (problems.length) throw new Failure({ error: "input", problems });
  return plain;
}

export function doubtAbout(text, place) {
  const { doubt, readings } = read(text);
  return { place, reason: [`“${text.trim()}” ${doubt}`], readings };
}
