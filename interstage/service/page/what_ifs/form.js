// The form that adds a change to the what-ifs, and their comparison. What it holds so far is the entry "draft".

import { Failure } from "../browser/api.js";
import { fill, labelled, onSubmit, one, select } from "../browser/dom.js";
import { field } from "../controls/fields.js";
import { clearProblems, showProblems } from "../controls/problems.js";
import { entries, reshape, show, shownLine } from "../entries/entries.js";
import { asList } from "../entries/names.js";
import { scenarioToSend, settled } from "../entries/sending.js";
import { freshName, namesOf } from "../line/structure.js";
import { Runner } from "../questions/runner.js";
import { changesFor } from "./changes.js";
import { subjectsOf } from "./subjects.js";

const whatIfs = () => entries.scenario.what_if ?? [];
const pick = (among, label) => among.find((each) => each.label === label) ?? among[0];

/** The draft's choices, each the first on offer until another is picked. */
function drafted() {
  const draft = entries.draft ?? {};
  const subjects = subjectsOf(shownLine());
  const subject = pick(subjects, draft.subject);
  const changes = changesFor(subject);
  const change = pick(changes, draft.change);
  const figures = change.figures ? subject.figures.filter(change.figures) : [];
  const figure = pick(figures, draft.figure);
  const into = whatIfs().find(({ name }) => name === draft.into);
  return { subjects, subject, changes, change, figures, figure, into, asked: change.asks(subject, figure) };
}

export function drawForm() {
  const { subjects, subject, changes, change, figures, figure, into, asked } = drafted();
  const choice = (words, key, labels, chosen) => {
    const choose = (label) =>
      show({ draft: { ...entries.draft, [key]: label, ...(key !== "into" && { amount: undefined }) } });
    const options = labels.map((label) => [label, label ?? "A new what-if"]);
    return labelled(words, select(options, chosen, choose, { "data-role": `draft ${key}` }));
  };
  const labels = (among) => among.map(({ label }) => label);
  const amount = ({ label, kind = "number" }, index) => field(`draft.amount.${index}`, { label, kind });
  fill(
    one("#what-if-fields"),
    choice("Where", "subject", labels(subjects), subject.label),
    choice("Change", "change", labels(changes), change.label),
    figure && choice("Figure", "figure", labels(figures), figure.label),
    asked.map(amount),
    !into && field("draft.capital", { label: "What it costs", kind: "money" }),
    whatIfs().length > 0 && choice("As part of", "into", [undefined, ...namesOf(whatIfs())], into?.name),
  );
}

export function startForm() {
  const runner = new Runner("comparison", () => ["compare", { scenario: scenarioToSend() }]);
  onSubmit(one("#what-if"), add);
  one("#compare").addEventListener("click", () => {
    const unadded = entries.draft?.amount || !whatIfs().length;
    if (!unadded || add()) runner.start();
  });
}

function amounts(asked) {
  const { amount = {} } = settled({ draft: entries.draft ?? {} }).draft;
  const problems = [];
  const values = asked.map(({ percent: most }, index) => {
    const value = most ? Number(String(amount[index]).replace(/\s*%$/, "")) : amount[index];
    const refuse = (words) => problems.push({ place: ["draft", "amount", String(index)], reason: [words] });
    if (!amount[index]?.length) refuse("Needed for this change.");
    else if (most && !(value > 0 && value <= most)) refuse(`Give a percentage above 0, up to ${most}.`);
    return value;
  });
  if (problems.length) throw new Failure({ error: "input", problems });
  return values;
}

/** Returns whether the draft was complete. */
function add() {
  const { subject, change, figure, into, asked } = drafted();
  clearProblems();
  try {
    const { words, ...keys } = change.make(subject, figure, amounts(asked));
    reshape(() => {
      join(into ?? newWhatIf(`${subject.label}: ${words}`), keys);
      entries.draft = { ...entries.draft, amount: undefined, capital: undefined, into: undefined };
    });
    return true;
  } catch (failure) {
    showProblems(failure, one("#what-if-notice"));
    return false;
  }
}

function newWhatIf(wanted) {
  const taken = namesOf(whatIfs());
  const made = {
    name: taken.includes(wanted) ? freshName(wanted, taken) : wanted,
    capital: entries.draft?.capital,
  };
  (entries.scenario.what_if ??= []).push(made);
  return made;
}

function join(whatIf, { set, scale, add_machine: machines, ...others }) {
  if (set) whatIf.set = { ...whatIf.set, ...set };
  if (scale) whatIf.scale = { ...whatIf.scale, ...scale };
  if (machines) whatIf.add_machine = [...asList(whatIf.add_machine), ...machines];
  Object.assign(whatIf, others);
}
