// What a reading of the files has to tell, and what it asks.

import { element } from "../browser/dom.js";
import { worded } from "../controls/labels.js";
import { list, notice } from "../controls/notices.js";
import { files } from "./choices.js";

/** The surveys, and each question once. A sheet that was not sent again keeps its last survey. */
export function withQuestions(surveys, asked, fromSheet) {
  const { log, table = null } = surveys;
  const questions = [...asked, ...(table?.questions ?? []), ...(log?.questions ?? []).map(aboutLog)];
  return {
    table: fromSheet ? table : files.told?.table,
    log,
    questions: [...new Map(questions.map((question) => [question.text, question])).values()],
  };
}

/** Beside a sheet, the log's columns are named log.FIELD. */
function aboutLog({ answers, ...question }) {
  const named = (columns) =>
    Object.fromEntries(Object.entries(columns).map(([key, to]) => [`log.${key}`, to]));
  const anew = ({ label, keywords }) => ({
    label,
    keywords: { ...keywords, ...(keywords.columns && { columns: named(keywords.columns) }) },
  });
  return { ...question, answers: answers.map(anew) };
}

export const noticeOf = (told) => (told.refusal ? refused(told) : taken(told));

const folded = (title, content) => element("details", {}, element("summary", {}, title), content);
const sentences = (messages) => list(messages.flatMap((pieces) => worded(pieces).split("\n")));

function taken({ title, reading, notes }) {
  const how = reading.length > 0 && folded("How it was read", element("pre", {}, reading.join("\n")));
  return notice(notes.length ? "doubtful" : "done", title, sentences(notes), how);
}

function refused({ refusal, questions }) {
  if (!questions.length) return notice("wrong lasting", "It cannot be read yet", sentences(refusal));
  return notice("doubtful", "The file leaves something open. Choose below.", sentences(refusal));
}
