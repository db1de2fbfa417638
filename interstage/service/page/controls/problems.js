// Errors, each at the control that it is about, and all together where the user is looking.

import { Failure } from "../browser/api.js";
import { all, button, element, one, reveal } from "../browser/dom.js";
import { entries, reshape } from "../entries/entries.js";
import { inPageWords, labelOf } from "./labels.js";

const TITLES = { input: "Something needs mending", infeasible: "This goal is out of reach" };
const OWNERS = /^(?:Line (?:'.*?'|\d+), (?:(?:station|machine|failure mode) (?:'.*?'|\d+), )*)?[\w.]+: /;
const NEEDED = ["margin", "hours_per_year", "years"];

let count = 0;

export function notice(kind, title, ...content) {
  const role = kind === "wrong" && "alert";
  return element("div", { class: `notice ${kind}`, role }, title && element("b", {}, title), ...content);
}

export const list = (items) =>
  items.length && element("ul", {}, ...items.map((item) => element("li", {}, item)));

export function clearProblems() {
  all("[aria-invalid]").forEach(unmark);
  all(".notice.wrong").forEach((shown) => shown.remove());
}

export function unmark(control) {
  if (!control.hasAttribute("aria-invalid")) return;
  document.getElementById(control.getAttribute("aria-describedby"))?.remove();
  control.removeAttribute("aria-invalid");
  control.removeAttribute("aria-describedby");
}

export function showProblems(failure, where) {
  if (!(failure instanceof Failure)) throw failure;
  const problems = failure.problems.length ? failure.problems : [{ field: null, message: failure.message }];
  const items = problems.map((problem) => {
    const words = inPageWords(problem.message);
    const placed = lineOf(problem) !== undefined || controlsFor(problem).length;
    return placed ? button(words, () => goTo(problem, problems), { class: "link" }) : words;
  });
  where.replaceChildren(notice("wrong", TITLES[failure.kind] ?? "There is no answer", list(items)));
  if (!goTo(problems[0], problems)) where.scrollIntoView({ block: "nearest" });
}

function lineOf({ field }) {
  const match = /^scenario\.lines\.(\d+)/.exec(field);
  return match ? Number(match[1]) : undefined;
}

function goTo(problem, problems) {
  const line = lineOf(problem) ?? entries.line;
  if (line !== entries.line) reshape(() => (entries.line = line));
  for (const each of problems) {
    if ((lineOf(each) ?? line) === line) controlsFor(each).forEach((control) => mark(control, each));
  }
  const [control] = controlsFor(problem);
  if (control) reveal(control);
  return control;
}

/** The control at that place or, for a key that has none, the first one of the station or what-if that holds it. */
function controlsFor({ field }) {
  if (!field) return [];
  const at = (place, test = "=") => one(`[data-place${test}"${CSS.escape(place)}"]`);
  if (field === "scenario.economics")
    return NEEDED.map((key) => at(`${field}.${key}`)).filter(({ value }) => !value);
  const owner = /^scenario\.(?:lines\.\d+\.stations|what_if)\.\d+/.exec(field)?.[0];
  const found = at(field) ?? (owner && (at(`${field}.`, "^=") ?? at(owner) ?? at(`${owner}.name`)));
  return found ? [found] : [];
}

function mark(control, { field, message }) {
  if (control.hasAttribute("aria-invalid")) return;
  const id = `problem-${++count}`;
  const own = control.dataset.place === field && labelOf(control);
  const words =
    field === "scenario.economics"
      ? "Needed for profit."
      : inPageWords(own ? message.replace(OWNERS, "") : message);
  const note = element("span", { id, class: "problem" }, words[0].toUpperCase() + words.slice(1));
  control.setAttribute("aria-invalid", "true");
  control.setAttribute("aria-describedby", id);
  control.after(note);
}
