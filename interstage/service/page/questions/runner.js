// Asking a question: its progress, and then its report with the files to download.

import { view } from "../browser/api.js";
import { button, download, element } from "../browser/dom.js";
import { changes, entries } from "../entries/entries.js";
import { clearProblems, notice, showProblems } from "../controls/problems.js";

const SETTINGS = ["method", "precision", "effort", "seed", "time_limit"];
const FILES = { html: "Download the report", xlsx: "For Excel", csv: "As CSV" };

/** `asked` gives the question's name and its body, less the settings. Returns the function that starts it. */
export function runner(where, asked) {
  const stale = notice("doubtful", "", "The entries have changed since this was calculated.");
  let running = null;
  let answered = null;

  function request() {
    const [question, keywords] = asked();
    const settings = SETTINGS.filter((key) => entries[key]).map((key) => [key, entries[key]]);
    return [question, { ...Object.fromEntries(settings), ...keywords }];
  }
  const markStale = () => (stale.hidden = !stale.isConnected || JSON.stringify(request()) === answered);
  changes.addEventListener("edit", markStale);

  return async () => {
    running?.abort();
    const own = (running = new AbortController());
    const [question, body] = request();
    const starter = document.activeElement;
    clearProblems();
    const onStep = showProgress(where, () => {
      own.abort();
      where.replaceChildren(notice("", "", "Cancelled."));
      starter.focus();
    });
    try {
      const answer = await view(question, body, onStep, own.signal);
      answered = JSON.stringify([question, body]);
      const report = showReport(where, question, answer, stale);
      markStale();
      const active = document.activeElement;
      if (active !== starter && active.matches("input, select, textarea")) return; // The user is at work elsewhere.
      report.focus({ preventScroll: true });
      report.scrollIntoView();
    } catch (failure) {
      if (!own.signal.aborted) showProblems(failure, where);
    }
  };
}

function showProgress(where, cancel) {
  const bar = element("progress", { max: 1, value: 0, "aria-label": "Progress" });
  const words = element("span", { role: "status" }, "Starting");
  where.replaceChildren(element("div", { class: "running" }, words, bar, button("Cancel", cancel)));
  where.scrollIntoView({ block: "nearest" });
  return ({ progress, doing }) => {
    bar.value = Math.max(bar.value, progress);
    if (words.textContent !== doing) words.textContent = doing;
  };
}

function showReport(where, question, { html, reports }, stale) {
  const save = (format) => () => {
    const bytes = Uint8Array.from(atob(reports[format]), (character) => character.charCodeAt(0));
    download(new Blob([bytes]), `interstage-${question}.${format}`);
  };
  const buttons = Object.entries(FILES).map(([format, words]) => button(words, save(format)));
  const content = element("div");
  content.innerHTML = html; // The server's own rendering, which escapes the user's text.
  const onward =
    question !== "compare" && element("a", { href: "#what-if-title", class: "apart" }, "Try a what-if ↓");
  const bar = element("div", { class: "buttons downloads" }, ...buttons, onward);
  const report = element(
    "div",
    { class: "outcome", role: "region", "aria-label": "Answer", tabindex: -1 },
    stale,
    bar,
    content,
  );
  where.replaceChildren(report);
  return report;
}
