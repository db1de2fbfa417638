// What a reading of the files has to tell, and what it asks.

import { element } from "../browser/dom.js";
import { messageText } from "../controls/labels.js";
import { bulletList, notice } from "../controls/notices.js";
import { LOG_PREFIX, files } from "./choices.js";

/** The surveys, with their questions and those `asked`, each once. A sheet that was not sent keeps its last survey. */
export function withQuestions(surveys, asked, fromSheet) {
  const { log, table = null } = surveys;
  const questions = [...asked, ...(table?.questions ?? []), ...(log?.questions ?? []).map(asLogQuestion)];
  const byText = new Map(questions.map((question) => [question.text, question]));
  return {
    table: fromSheet ? table : files.told?.table,
    log,
    questions: [...byText.values()],
  };
}

/** The same question, with the log's prefix on each column that its answers name. */
function asLogQuestion({ answers, ...question }) {
  return { ...question, answers: answers.map(asLogAnswer) };
}

function asLogAnswer({ label, keywords }) {
  if (!keywords.columns) return { label, keywords };
  const prefixed = Object.entries(keywords.columns).map(([field, column]) => [LOG_PREFIX + field, column]);
  return { label, keywords: { ...keywords, columns: Object.fromEntries(prefixed) } };
}

/** The notice that tells the outcome of a reading. */
export function noticeOf(outcome) {
  if (outcome.refusal) return refusalNotice(outcome);
  return successNotice(outcome);
}

const sentences = (messages) => bulletList(messages.flatMap((pieces) => messageText(pieces).split("\n")));

function successNotice({ title, reading, notes }) {
  const content = [sentences(notes)];
  if (reading.length) {
    const summary = element("summary", {}, "How it was read");
    content.push(element("details", {}, summary, element("pre", {}, reading.join("\n"))));
  }
  return notice(notes.length ? "doubtful" : "done", title, content);
}

function refusalNotice({ refusal, questions }) {
  if (!questions.length) return notice("wrong lasting", "It cannot be read yet", sentences(refusal));
  return notice("doubtful", "The file leaves something open. Choose below.", sentences(refusal));
}
