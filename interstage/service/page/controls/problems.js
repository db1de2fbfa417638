// Errors, each at the control that it is about, and all together where the user is looking.
// A problem is {place, reason}: the keys that lead to an entry, and the pieces of a sentence about it.

import { Failure } from "../browser/api.js";
import { all, button, element, fill, one, reveal } from "../browser/dom.js";
import { entries, reshape, show, put, valueAt } from "../entries/entries.js";
import { settleMark, shown } from "../entries/numbers.js";
import { placeOf } from "../entries/places.js";
import { describe, worded } from "./labels.js";
import { list, notice } from "./notices.js";

const TITLES = { input: "Something needs mending", infeasible: "This goal is out of reach" };
const ROW = /^scenario\.lines\.\d+\.stations\.\d+(?:\.(?:machines|failure_modes)\.\d+)*/;
// A problem with no control of its own is shown at the nearest one within these.
const OWNER = /^scenario\.(?:lines\.\d+\.(?:stations\.\d+|loops\.\d+|crews)|what_if\.\d+)/;

// What the page says of an entry that the service refuses while it is empty.
const WHEN_EMPTY = {
  rate: "Give a rate or a cycle time.",
  mttf: "Give the mean running time between stops.",
  mttr: "Give the mean length of a stop.",
  "buffer_defaults.cost": "A buffer with no cost and no max would grow without end. Give it one of them.",
  takes: "Several stations lead here. Choose whether it assembles them, or uses whichever comes.",
};

let count = 0;

function reasonOf({ place, reason }) {
  const entry = valueAt(placeOf(...place));
  if (entry === "") return "Needs a value.";
  const own = WHEN_EMPTY[place.at(-1)] ?? WHEN_EMPTY[place.slice(1).join(".")];
  return (entry === undefined && place[0] === "scenario" && own) || worded(reason);
}

export function clearProblems() {
  all("[aria-invalid]").forEach(unmark);
  all(".notice.wrong:not(.lasting)").forEach((each) => each.remove());
}

export function unmark(control) {
  if (!control.hasAttribute("aria-invalid")) return;
  document.getElementById(control.getAttribute("aria-describedby"))?.remove();
  control.removeAttribute("aria-invalid");
  control.removeAttribute("aria-describedby");
}

export function mark(control, { place, reason, readings = [] }) {
  if (control.hasAttribute("aria-invalid")) return;
  const id = `problem-${++count}`;
  const words = reasonOf({ place, reason }).replace(/^\p{Ll}/u, (first) => first.toUpperCase());
  const settle = (reading) => () =>
    reshape(() => {
      settleMark(reading.mark);
      put(placeOf(...place), reading.value);
      clearProblems();
    });
  const choices = readings.map((reading) => button(shown(reading.value), settle(reading)));
  control.setAttribute("aria-invalid", "true");
  control.setAttribute("aria-describedby", id);
  const holder = control.closest(".field, td, li") ?? control.parentElement;
  holder.append(element("span", { id, class: "problem" }, element("span", {}, words), choices));
}

export function problemsOf(failure) {
  if (!(failure instanceof Failure)) throw failure;
  return failure.problems.length ? failure.problems : [{ place: [], reason: [failure.message] }];
}

export const sentence = (problem) => [describe(problem.place), reasonOf(problem)].filter(Boolean).join(": ");

/** The problem as a link to its control, if it has one. */
export function linked(problem, problems = [problem]) {
  const placed = lineOf(problem) !== undefined || controlFor(problem);
  return placed
    ? button(sentence(problem), () => goTo(problem, problems), { class: "textual" })
    : sentence(problem);
}

/** With `quietly`, the user is still typing: the focus and the view stay where they are. */
export function showProblems(failure, where, quietly = false) {
  const problems = problemsOf(failure);
  const items = problems.map((problem) => linked(problem, problems));
  fill(where, notice("wrong", TITLES[failure.kind] ?? "There is no answer", list(items)));
  if (quietly) markInView(problems.filter((problem) => controlFor(problem) !== document.activeElement));
  else if (!goTo(problems[0], problems)) where.scrollIntoView({ block: "nearest" });
}

const lineOf = ({ place }) => (place[0] === "scenario" && place[1] === "lines" ? place[2] : undefined);

function markInView(problems) {
  for (const problem of problems) {
    const control = controlFor(problem);
    if (control) mark(control, problem);
  }
}

function goTo(problem, problems) {
  const place = placeOf(...problem.place);
  const [line, row] = [lineOf(problem) ?? entries.line, ROW.exec(place)?.[0]];
  if (line !== entries.line) show({ line, opened: null });
  if (row && row !== place && valueAt(row) && !within(place)) show({ opened: row });
  markInView(problems);
  const control = controlFor(problem);
  if (control) reveal(control);
  return control;
}

const within = (place) =>
  one(`[data-place="${CSS.escape(place)}"]`) ?? one(`[data-place^="${CSS.escape(place)}."]`);

function controlFor({ place: keys }) {
  const place = placeOf(...keys);
  const shortest = (OWNER.exec(place)?.[0] ?? place).split(".").length;
  for (let length = keys.length; length >= Math.max(shortest, 1); length--) {
    const at = placeOf(...keys.slice(0, length));
    const found = /^scenario(\.lines(\.\d+)?)?$/.test(at) ? null : within(at);
    if (found) return found;
  }
  return null;
}
