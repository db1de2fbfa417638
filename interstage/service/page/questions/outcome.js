// An answer's place on the page: its report, what state that is in, and the files to download.

import { button, download, element, fill, one } from "../browser/dom.js";
import { notice } from "../controls/notices.js";
import { doubtsBox } from "../files/doubts.js";

// The title and the text that stand above an answer in each state but the final one.
const NOTICES = {
  estimate: ["First estimate.", " A quick approximation, which is being refined. Do not quote it."],
  unrefined: ["First estimate only.", " A quick approximation that was not refined. Do not quote it."],
  stopped: ["The best so far.", " The work was stopped early. Calculate again for the full answer."],
  stale: ["", "The entries have changed since this was calculated."],
};

export class Outcome {
  problems = element("div");
  #state = element("div");
  #files = element("div", { class: "buttons downloads" });
  #report = element("div", { class: "report" });
  #region;
  #shown = null;

  constructor(where) {
    const attributes = {
      class: "outcome",
      role: "region",
      "aria-label": "Answer",
      tabindex: -1,
      hidden: true,
    };
    this.#region = element("div", attributes, doubtsBox(), this.#state, this.#files, this.#report);
    fill(where, this.problems, this.#region);
  }

  /** Show an answer in a state. With no `answer`, only the state of what is shown changes. */
  show(answer, state) {
    if (answer && answer !== this.#shown) {
      this.#shown = answer;
      this.#report.innerHTML = answer.view.html; // The service's own rendering, which escapes the user's text.
      one(".doubts", this.#report)?.remove(); // They stand above it, with their buttons.
      fill(this.#files, downloadButtons(answer));
    }
    this.#region.hidden = !this.#shown;
    this.#region.dataset.state = state;
    if (NOTICES[state]) fill(this.#state, notice("doubtful", ...NOTICES[state]));
    else fill(this.#state);
    fill(this.problems);
  }

  /** Say of an estimate in view that no full answer will follow. */
  markUnrefined() {
    if (this.#region.dataset.state === "estimate") this.show(null, "unrefined");
  }

  /** Take away an estimate, which the full work did not bear out. An earlier full answer stays. */
  dropEstimate() {
    if (this.#shown && isEstimate(this.#shown.view)) this.clear();
  }

  clear() {
    this.#shown = null;
    fill(this.#report);
    this.show(null, "");
  }

  reveal() {
    this.#region.focus({ preventScroll: true });
    this.#region.scrollIntoView();
  }
}

const isEstimate = (view) => !view.reports;

function downloadButtons({ question, view }) {
  if (isEstimate(view)) return [];
  const save = (base64, suffix) => {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    download(new Blob([bytes]), `interstage-${question}.${suffix}`);
  };
  const buttons = [
    button("Download the report", () => save(view.reports.html, "html")),
    button("For Excel", () => save(view.reports.xlsx, "xlsx")),
    button("As CSV", () => save(view.reports.csv, "csv")),
    button("CSV with semicolons", () => save(view.semicolon_csv, "csv")),
  ];
  if (question !== "compare") {
    buttons.push(element("a", { href: "#what-if-title", class: "apart" }, "Try a what-if ↓"));
  }
  return buttons;
}
