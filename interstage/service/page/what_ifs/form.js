// The form that adds a change to the what-ifs, and their comparison. What it holds so far is the entry "draft".

import { Failure } from "../browser/api.js";
import { fill, labelled, onSubmit, one, select } from "../browser/dom.js";
import { field } from "../controls/fields.js";
import { clearProblems, showProblems } from "../controls/problems.js";
import { entries, reshape, setView, shownLine } from "../entries/entries.js";
import { asList } from "../entries/names.js";
import { scenarioToSend, withNumbersParsed } from "../entries/sending.js";
import { freshName, namesOf } from "../line/structure.js";
import { Runner } from "../questions/runner.js";
import { changesFor } from "./changes.js";
import { subjectsOf } from "./subjects.js";

const whatIfs = () => entries.scenario.what_if ?? [];
const labelsOf = (items) => items.map(({ label }) => label);
const labelledOrFirst = (items, label) => items.find((each) => each.label === label) ?? items[0];

/** What the form offers and what is chosen in it. Each choice is the first on offer until another is picked. */
function draftChoices() {
  const draft = entries.draft ?? {};
  const subjects = subjectsOf(shownLine());
  const subject = labelledOrFirst(subjects, draft.subject);
  const changes = changesFor(subject);
  const change = labelledOrFirst(changes, draft.change);
  const figures = change.fitsFigure ? subject.figures.filter(change.fitsFigure) : [];
  const figure = labelledOrFirst(figures, draft.figure);
  const into = whatIfs().find(({ name }) => name === draft.into); // the what-if that the change joins, if any
  return { subjects, subject, changes, change, figures, figure, into, asked: change.asks(subject, figure) };
}

export function drawForm() {
  const { subjects, subject, changes, change, figures, figure, into, asked } = draftChoices();
  const fields = [
    draftSelect("Where", "subject", labelsOf(subjects), subject.label),
    draftSelect("Change", "change", labelsOf(changes), change.label),
  ];
  if (figure) fields.push(draftSelect("Figure", "figure", labelsOf(figures), figure.label));
  for (const [index, { label, kind = "number" }] of asked.entries()) {
    fields.push(field(`draft.amount.${index}`, { label, kind }));
  }
  if (!into) fields.push(field("draft.capital", { label: "What it costs", kind: "money" }));
  if (whatIfs().length) {
    fields.push(draftSelect("As part of", "into", [undefined, ...namesOf(whatIfs())], into?.name));
  }
  fill(one("#what-if-fields"), fields);
}

function draftSelect(words, key, labels, chosen) {
  const choose = (label) => {
    const draft = { ...entries.draft, [key]: label };
    if (key !== "into") draft.amount = undefined; // It was meant for another change.
    setView({ draft });
  };
  const options = labels.map((label) => [label, label ?? "A new what-if"]);
  return labelled(words, select(options, chosen, choose, { "data-role": `draft ${key}` }));
}

export function startForm() {
  const getQuestion = () => ({ question: "compare", keywords: { scenario: scenarioToSend() } });
  const runner = new Runner("comparison", getQuestion);
  onSubmit(one("#what-if"), addDraft);
  one("#compare").addEventListener("click", () => {
    const mustAddDraft = entries.draft?.amount || !whatIfs().length;
    if (mustAddDraft) {
      const wasAdded = addDraft();
      if (!wasAdded) return;
    }
    runner.start();
  });
}

/** The amounts that the draft's change asks for. Throws a `Failure` for any that is empty or out of range. */
function draftAmounts(asked) {
  const { draft } = withNumbersParsed({ draft: entries.draft ?? {} });
  const problems = [];
  const amounts = asked.map(({ maxPercent }, index) => {
    const refuse = (words) => problems.push({ place: ["draft", "amount", String(index)], reason: [words] });
    let amount = draft.amount?.[index];
    if (!amount?.length) {
      refuse("Needed for this change.");
    } else if (maxPercent) {
      amount = Number(String(amount).replace(/\s*%$/, ""));
      if (!(amount > 0 && amount <= maxPercent)) refuse(`Give a percentage above 0, up to ${maxPercent}.`);
    }
    return amount;
  });
  if (problems.length) throw new Failure({ error: "input", problems });
  return amounts;
}

/** Add the draft to the what-ifs, or show what it lacks. Returns whether it was added. */
function addDraft() {
  const { subject, change, figure, into, asked } = draftChoices();
  clearProblems();
  try {
    const { words, ...keys } = change.make(subject, figure, draftAmounts(asked));
    reshape(() => {
      const whatIf = into ?? addWhatIf(`${subject.label}: ${words}`);
      mergeChange(whatIf, keys);
      entries.draft = { ...entries.draft, amount: undefined, capital: undefined, into: undefined };
    });
    return true;
  } catch (failure) {
    showProblems(failure, one("#what-if-notice"));
    return false;
  }
}

/** Add an empty what-if, and return it. Its name gets a number if another has the same. */
function addWhatIf(name) {
  const taken = namesOf(whatIfs());
  const whatIf = { name, capital: entries.draft?.capital };
  if (taken.includes(name)) whatIf.name = freshName(name, taken);
  entries.scenario.what_if ??= [];
  entries.scenario.what_if.push(whatIf);
  return whatIf;
}

function mergeChange(whatIf, { set, scale, add_machine: machines, ...others }) {
  if (set) whatIf.set = { ...whatIf.set, ...set };
  if (scale) whatIf.scale = { ...whatIf.scale, ...scale };
  if (machines) whatIf.add_machine = [...asList(whatIf.add_machine), ...machines];
  Object.assign(whatIf, others);
}
