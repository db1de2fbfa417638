// The bar at the foot of the window. It keeps an answer's main figures in view while the line is being edited.

import { button, element, fill, one } from "../browser/dom.js";
import { problemLink } from "../controls/problems.js";

const STATES = { estimate: "First estimate", stopped: "Best so far", stale: "Out of date", final: "Answer" };
const VERDICTS = {
  provisional: "Provisional",
  pays: "It pays",
  doubtful: "Doubtful",
  does_not_pay: "It does not pay",
  keep: "Keep it as it is",
};

/** One question's row of the bar. It is in view while the question is being worked on, or was the last one asked. */
export class StatusRow {
  #state = element("span", { class: "state", role: "status" });
  #figures = element("dl");
  #words = element("span", { class: "doing" });
  #progress = element("progress", { max: 1, value: 0, "aria-label": "Progress", hidden: true });
  #cancelButton;
  #showButton;
  #row;

  constructor(onCancel, onShow) {
    this.#cancelButton = button("Cancel", onCancel, { hidden: true });
    this.#showButton = button("Show", onShow, { "aria-label": "Show the answer" });
    const parts = [
      this.#state,
      this.#figures,
      this.#words,
      this.#cancelButton,
      this.#showButton,
      this.#progress,
    ];
    this.#row = element("div", { class: "status-row" }, parts);
    one("#status").append(this.#row);
    this.clear();
  }

  setLatest(isLatest) {
    this.#row.classList.toggle("latest", isLatest);
  }

  /** Show an answer's main figures and its state. With no `view`, the figures stay. */
  show(view, state) {
    let verdict = "";
    if (state === "final") verdict = view.verdict ?? "";
    if (state === "final" && view.provisional) verdict = "provisional";
    this.#row.dataset.state = state;
    this.#row.dataset.verdict = verdict;
    this.#state.textContent = VERDICTS[verdict] ?? STATES[state] ?? "";
    if (view) fill(this.#figures, view.headlines.map(headline));
    this.#showButton.hidden = !this.#figures.children.length;
    if (this.#progress.hidden) fill(this.#words);
  }

  showProgress({ progress, doing }) {
    this.#cancelButton.hidden = false;
    this.#progress.hidden = false;
    this.#progress.value = Math.max(this.#progress.value, progress);
    if (this.#words.textContent !== doing) this.#words.textContent = doing;
  }

  hideProgress() {
    if (document.activeElement === this.#cancelButton) {
      if (this.#showButton.hidden) one("#calculate").focus();
      else this.#showButton.focus();
    }
    this.#cancelButton.hidden = true;
    this.#progress.hidden = true;
    this.#progress.value = 0;
    fill(this.#words);
  }

  showMessage(words) {
    fill(this.#words, words);
  }

  showProblem(problem) {
    this.clear();
    fill(this.#words, element("span", { class: "problem" }, problemLink(problem)));
  }

  clear() {
    this.show({ headlines: [] }, "");
  }
}

function headline({ label, figure, range }) {
  const value = element("dd", {}, figure);
  if (range) value.append(element("small", {}, ` ${range}`));
  return element("div", {}, element("dt", {}, label), value);
}
