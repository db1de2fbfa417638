// The bar at the foot of the window. It keeps an answer's main figures in view while the line is being edited.

import { button, element, fill, one } from "../browser/dom.js";
import { linked } from "../controls/problems.js";

const STATES = { estimate: "First estimate", stopped: "Best so far", stale: "Out of date", final: "Answer" };
const VERDICTS = {
  pays: "It pays",
  doubtful: "Doubtful",
  does_not_pay: "It does not pay",
  keep: "Keep it as it is",
};

/** It is in view while its question is being worked on, or was the last one asked. */
export class StatusRow {
  #state = element("span", { class: "state", role: "status" });
  #figures = element("dl");
  #words = element("span", { class: "doing" });
  #progress = element("progress", { max: 1, value: 0, "aria-label": "Progress", hidden: true });
  #cancel;
  #report;
  #row;

  constructor(cancel, reveal) {
    this.#cancel = button("Cancel", cancel, { hidden: true });
    this.#report = button("Show", reveal, { "aria-label": "Show the answer" });
    const parts = [this.#state, this.#figures, this.#words, this.#cancel, this.#report, this.#progress];
    this.#row = element("div", { class: "status-row" }, parts);
    one("#status").append(this.#row);
    this.clear();
  }

  inFront(latest) {
    this.#row.classList.toggle("latest", latest);
  }

  /** With no `view`, the figures stay. */
  show(view, state) {
    this.#row.dataset.state = state;
    const verdict = (this.#row.dataset.verdict = (state === "final" && view.verdict) || "");
    this.#state.textContent = VERDICTS[verdict] ?? STATES[state] ?? "";
    const pair = ({ label, figure, range }) =>
      element(
        "div",
        {},
        element("dt", {}, label),
        element("dd", {}, figure, range && element("small", {}, ` ${range}`)),
      );
    if (view) fill(this.#figures, view.headlines.map(pair));
    this.#report.hidden = !this.#figures.children.length;
    if (this.#progress.hidden) fill(this.#words);
  }

  step({ progress, doing }) {
    this.#progress.hidden = this.#cancel.hidden = false;
    this.#progress.value = Math.max(this.#progress.value, progress);
    if (this.#words.textContent !== doing) this.#words.textContent = doing;
  }

  idle() {
    if (document.activeElement === this.#cancel)
      (this.#report.hidden ? one("#calculate") : this.#report).focus();
    this.#progress.hidden = this.#cancel.hidden = true;
    this.#progress.value = 0;
    fill(this.#words);
  }

  tell(words) {
    fill(this.#words, words);
  }

  fail(problem) {
    this.clear();
    fill(this.#words, element("span", { class: "problem" }, linked(problem)));
  }

  clear() {
    this.show({ headlines: [] }, "");
  }
}
