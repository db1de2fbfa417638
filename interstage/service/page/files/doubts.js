// The open doubts about the files, each with a button for every answer. They are a key of the scenario.

import { button, counted, element, fill } from "../browser/dom.js";
import { withLabelsForFlags } from "../controls/labels.js";
import { notice } from "../controls/notices.js";
import { changes, openDoubts } from "../entries/entries.js";
import { files, hasFileOf } from "./choices.js";
import { keepAsTaken, readAnotherWay } from "./upload.js";

const WITHOUT_FILE = "The greyed answers need the original files. Upload those to choose one.";
const REFUSED = "The last reading of the files was refused, so nothing has changed. Step 1 says why.";

/** The open doubts. While a log cannot be laid over the line, those of its own report can be settled too. */
export function doubtsOfFiles() {
  const open = openDoubts();
  const logIsInLine = !files.told?.refusal || open.some((doubt) => doubt.about === "log" && hasFileOf(doubt));
  if (logIsInLine) return open;
  return [...open, ...(files.logDoubts ?? [])];
}

/** Make a box that shows the doubts for as long as any are open. */
export function doubtsBox(currentDoubts = openDoubts) {
  const box = element("div", { class: "open-doubts", tabindex: -1 });
  const draw = () => {
    const hadFocus = box.contains(document.activeElement);
    fill(box, doubtsNotice(currentDoubts()));
    if (hadFocus) box.focus({ preventScroll: true });
  };
  changes.addEventListener("reshape", draw);
  changes.addEventListener("read", draw);
  draw();
  return box;
}

function doubtsNotice(doubts) {
  if (!doubts.length) return null;
  const title = `Provisional: ${counted(doubts.length, "open doubt")} about how the files were read.`;
  const foot = [answerButton("Accept all as taken", () => keepAsTaken(doubts))];
  if (!doubts.every(hasFileOf)) foot.push(element("span", { class: "hint" }, WITHOUT_FILE));
  if (files.told?.refusal && openDoubts().length) foot.push(element("span", { class: "problem" }, REFUSED));
  const list = element("ol", {}, doubts.map(doubtItem));
  return notice("doubtful", title, list, element("div", { class: "buttons" }, foot));
}

function doubtItem(doubt) {
  const { taken, effect, answers } = doubt;
  const question = withLabelsForFlags(doubt.question);
  const words = element("p", {}, element("b", {}, question), ` ${taken} ${effect}`);
  const state = { disabled: !hasFileOf(doubt) };
  const others = answers
    .slice(0, -1)
    .map((answer) =>
      answerButton(answer.meaning, () => readAnotherWay(doubt, answer), { ...state, title: answer.flag }),
    );
  const keep = answerButton(`${answers.at(-1).meaning} (as taken)`, () => keepAsTaken([doubt]));
  const choices = element("div", { class: "buttons", role: "group", "aria-label": question }, others, keep);
  return element("li", {}, words, choices);
}

/** The second click of a double click is ignored: by then the next doubt may have moved under the pointer. */
function answerButton(words, settle, attributes = {}) {
  const onclick = ({ detail: clicks }) => {
    if (clicks < 2) settle();
  };
  return button(words, onclick, attributes);
}
