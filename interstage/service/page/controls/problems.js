// Errors, each at the control that it is about, and all together where the user is looking.
// A problem is {place, reason}: the keys that lead to an entry, and the pieces of a sentence about it.

import { Failure } from "../browser/api.js";
import { all, button, element, fill, one, reveal } from "../browser/dom.js";
import { entries, put, reshape, setView, valueAt } from "../entries/entries.js";
import { chooseDecimalMark, formatNumber } from "../entries/numbers.js";
import { placeOf } from "../entries/places.js";
import { describePlace, messageText } from "./labels.js";
import { bulletList, notice } from "./notices.js";

const TITLES = { input: "Something needs mending", infeasible: "This goal is out of reach" };
// The start of a place that is a row of the table.
const ROW = /^scenario\.lines\.\d+\.stations\.\d+(?:\.(?:machines|failure_modes)\.\d+)*/;
// A problem with no control of its own is shown at the nearest one within its station, loop, crews or what-if.
const OWNER = /^scenario\.(?:lines\.\d+\.(?:stations\.\d+|loops\.\d+|crews)|what_if\.\d+)/;
// Places that are too wide to be shown at any one control.
const WHOLE_LINES = /^scenario(\.lines(\.\d+)?)?$/;

// What the page says of an entry that the service refuses while it is empty.
const WHEN_EMPTY = {
  rate: "Give a rate or a cycle time.",
  mttf: "Give the mean running time between stops.",
  mttr: "Give the mean length of a stop.",
  "buffer_defaults.cost": "A buffer with no cost and no max would grow without end. Give it one of them.",
  takes: "Several stations lead here. Choose whether it assembles them, or uses whichever comes.",
};

let marksMade = 0; // gives each mark an id of its own

function reasonOf({ place, reason }) {
  const entry = valueAt(placeOf(...place));
  if (entry === "") return "Needs a value.";
  if (entry === undefined && place[0] === "scenario") {
    const advice = WHEN_EMPTY[place.at(-1)] ?? WHEN_EMPTY[place.slice(1).join(".")];
    if (advice) return advice;
  }
  return messageText(reason);
}

export function clearProblems() {
  all("[aria-invalid]").forEach(unmarkProblem);
  all(".notice.wrong:not(.lasting)").forEach((each) => each.remove());
}

export function unmarkProblem(control) {
  if (!control.hasAttribute("aria-invalid")) return;
  document.getElementById(control.getAttribute("aria-describedby"))?.remove();
  control.removeAttribute("aria-invalid");
  control.removeAttribute("aria-describedby");
}

/** Show a problem below its control, with a button for each reading of an ambiguous number. */
export function markProblem(control, { place, reason, readings = [] }) {
  if (control.hasAttribute("aria-invalid")) return;
  marksMade += 1;
  const id = `problem-${marksMade}`;
  const words = reasonOf({ place, reason }).replace(/^\p{Ll}/u, (first) => first.toUpperCase());
  const choices = readings.map((reading) =>
    button(formatNumber(reading.value), () => takeReading(place, reading)),
  );
  control.setAttribute("aria-invalid", "true");
  control.setAttribute("aria-describedby", id);
  const holder = control.closest(".field, td, li") ?? control.parentElement;
  holder.append(element("span", { id, class: "problem" }, element("span", {}, words), choices));
}

function takeReading(place, { mark, value }) {
  reshape(() => {
    chooseDecimalMark(mark);
    put(placeOf(...place), value);
    clearProblems();
  });
}

/** The problems of a `Failure`. Any other error is a fault of the page, and is thrown again. */
export function problemsOf(failure) {
  if (!(failure instanceof Failure)) throw failure;
  if (failure.problems.length) return failure.problems;
  return [{ place: [], reason: [failure.message] }];
}

/** The problem as a link to its control, or as text if it has none. Following the link marks all of `problems`. */
export function problemLink(problem, problems = [problem]) {
  const sentence = [describePlace(problem.place), reasonOf(problem)].filter(Boolean).join(": ");
  if (lineOf(problem) === undefined && !controlFor(problem)) return sentence;
  return button(sentence, () => goTo(problem, problems), { class: "textual" });
}

/** List the problems in `where`, and go to the first. With `quietly`, the user is typing and is left in place. */
export function showProblems(failure, where, quietly = false) {
  const problems = problemsOf(failure);
  const links = problems.map((problem) => problemLink(problem, problems));
  fill(where, notice("wrong", TITLES[failure.kind] ?? "There is no answer", bulletList(links)));
  if (quietly) {
    markInView(problems.filter((problem) => controlFor(problem) !== document.activeElement));
    return;
  }
  const control = goTo(problems[0], problems);
  if (!control) where.scrollIntoView({ block: "nearest" });
}

/** The index of the line that a problem is about, if it is about one. */
function lineOf({ place }) {
  if (place[0] === "scenario" && place[1] === "lines") return place[2];
  return undefined;
}

function markInView(problems) {
  for (const problem of problems) {
    const control = controlFor(problem);
    if (control) markProblem(control, problem);
  }
}

/** Bring a problem's line, row and control into view. Returns the control, if there is one. */
function goTo(problem, problems) {
  const line = lineOf(problem) ?? entries.line;
  if (line !== entries.line) setView({ line, opened: null });
  const place = placeOf(...problem.place);
  const row = ROW.exec(place)?.[0];
  const isFoldedAway = row && row !== place && valueAt(row) && !controlWithin(place);
  if (isFoldedAway) setView({ opened: row });
  markInView(problems);
  const control = controlFor(problem);
  if (control) reveal(control);
  return control;
}

/** The control of a place, or else the first one inside it. */
function controlWithin(place) {
  return one(`[data-place="${CSS.escape(place)}"]`) ?? one(`[data-place^="${CSS.escape(place)}."]`);
}

/** The control nearest to a problem, found by dropping the last keys of its place, or null. */
function controlFor({ place: keys }) {
  const place = placeOf(...keys);
  const owner = OWNER.exec(place)?.[0] ?? place;
  const fewestKeys = owner.split(".").length;
  for (let length = keys.length; length >= fewestKeys; length--) {
    const wider = placeOf(...keys.slice(0, length));
    if (WHOLE_LINES.test(wider)) continue;
    const control = controlWithin(wider);
    if (control) return control;
  }
  return null;
}
