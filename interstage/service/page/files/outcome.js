// What a reading of the files has to tell, and what it asks.

import { element } from "../browser/dom.js";
import { messageText } from "../controls/labels.js";
import { bulletList, notice } from "../controls/notices.js";
import { files, forTheLog } from "./choices.js";

/** The surveys, with their refusals' questions and those `asked`. A sheet that was not sent keeps its last survey. */
export function withQuestions(surveys, asked, fromSheet) {
  const { log, table = null } = surveys;
  const questions = [...asked, ...refusalQuestions(table), ...refusalQuestions(log).map(asLogQuestion)];
  const byText = new Map(questions.map((question) => [question.text, question]));
  return {
    table: fromSheet ? table : files.told?.table,
    log,
    questions: [...byText.values()],
  };
}

/** The questions about a file that can be read are its doubts, which come with the scenario. */
function refusalQuestions(survey) {
  if (!survey?.refusal) return [];
  return survey.questions;
}

function asLogQuestion({ answers, ...question }) {
  const prefixed = answers.map(({ label, keywords }) => ({ label, keywords: forTheLog(keywords) }));
  return { ...question, answers: prefixed };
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
