// A question with the keywords that go with it.

import { entries } from "../entries/entries.js";
import { HEADING, KEYWORDS } from "../entries/keywords.js";
import { settled, sourceToSend } from "../entries/sending.js";

const takenBy = (question) => Object.entries(KEYWORDS).filter(([, { of }]) => of?.includes(question) ?? true);

/** `whole` and `figures` tell two requests apart. A new title changes only the first. */
export function requestFor(question, own) {
  const given = takenBy(question).map(([key]) => [key, entries[key]]);
  const plain = settled({ ...Object.fromEntries(given), ...own });
  const sent = Object.entries(plain).map(([key, value]) => [KEYWORDS[key]?.sent ?? key, value]);
  const body = { ...Object.fromEntries(sent), source: sourceToSend() };
  const figures = JSON.stringify([question, sent.filter(([key]) => !(key in HEADING))]);
  return { question, body, figures, whole: JSON.stringify([question, body]) };
}

/** Put each problem about a keyword at the entry that it was sent from. */
export function atEntries(failure, question) {
  for (const { place } of failure.problems ?? []) {
    const from = takenBy(question).find(([, { sent }]) => sent && sent === place[0]);
    if (from) place[0] = from[0];
  }
  return failure;
}
