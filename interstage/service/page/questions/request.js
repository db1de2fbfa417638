// A question with the keywords that go with it.

import { entries } from "../entries/entries.js";
import { HEADING, KEYWORDS } from "../entries/keywords.js";
import { sourceToSend, withNumbersParsed } from "../entries/sending.js";

/** The names of the entries that go with a question as keywords. */
function entriesFor(question) {
  return Object.keys(KEYWORDS).filter((key) => !KEYWORDS[key].of || KEYWORDS[key].of.includes(question));
}

/**
 * The `body` to send for a question with these `keywords` of its own, and two texts that tell requests apart:
 * `whole` changes with anything in the request, and `figures` not with the report's title, author or date.
 */
export function requestFor({ question, keywords }) {
  const entered = Object.fromEntries(entriesFor(question).map((key) => [key, entries[key]]));
  const parsed = withNumbersParsed({ ...entered, ...keywords });
  const sent = Object.entries(parsed).map(([key, value]) => [KEYWORDS[key]?.sent ?? key, value]);
  const body = { ...Object.fromEntries(sent), source: sourceToSend() };
  const figures = JSON.stringify([question, sent.filter(([key]) => !(key in HEADING))]);
  return { question, body, figures, whole: JSON.stringify([question, body]) };
}

/** Move each problem about a keyword to the entry that it was sent from. */
export function moveProblemsToEntries(failure, question) {
  for (const { place } of failure.problems ?? []) {
    const entry = entriesFor(question).find((key) => KEYWORDS[key].sent && KEYWORDS[key].sent === place[0]);
    if (entry) place[0] = entry;
  }
}
