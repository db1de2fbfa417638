// The changes that the form offers. `make` gives the keys of a what-if, and the `words` for its name.
// A change is offered for each subject that `fits` it, and `asks` for what it needs to know.

import { NUMBERS } from "../entries/keys.js";
import { shown } from "../entries/numbers.js";

const figure = (subject, id) => subject.figures.find((each) => each.id === id);
const isNumber = ({ kind }) => NUMBERS.includes(kind);

/** `most` is the largest percentage that leaves something. */
const byPercent = (label, idOf, factor, most) => ({
  label,
  fits: (subject) => figure(subject, idOf(subject)),
  asks: () => [{ label: "By how many %", percent: most }],
  make: (subject, _, [percent]) => ({
    words: `${label.toLowerCase()} by ${shown(percent)}%`,
    scale: { [figure(subject, idOf(subject)).path]: +factor(percent / 100).toPrecision(12) },
  }),
});

const toValue = (label, id) => ({
  label,
  fits: (subject) => figure(subject, id),
  asks: (subject) => [figure(subject, id)],
  make: (subject, _, [value]) => ({
    words: `${label.toLowerCase()} ${shown(value)}`,
    set: { [figure(subject, id).path]: value },
  }),
});

/** A figure that is no number starts at its first choice, and is then chosen in the list of what-ifs. */
const firstChoice = ({ kind, choices }) => (kind === "crew" ? "none" : Object.keys(choices)[0]);

export const CHANGES = [
  byPercent(
    "Shorter stops",
    () => "mttr",
    (share) => 1 - share,
    99,
  ),
  byPercent(
    "Fewer stops",
    ({ part }) => (part?.every ? "every" : "mttf"),
    (share) => 1 / (1 - share),
    99,
  ),
  byPercent(
    "Faster",
    () => "rate",
    (share) => 1 + share,
    1000,
  ),
  toValue("Next buffer of", "buffer.size"),
  toValue("Pallets", "pallets.size"),
  {
    label: "One more machine",
    fits: ({ kind }) => kind === "station",
    asks: () => [],
    make: ({ path }) => ({ words: "one more machine", add_machine: [path] }),
  },
  {
    label: "It never happens",
    fits: ({ kind }) => kind === "mode",
    asks: () => [],
    make: ({ path }) => ({ words: "never", set: { [path]: null } }),
  },
  {
    label: "One more person",
    fits: ({ kind }) => kind === "crew",
    asks: () => [],
    make: ({ part, figures }) => ({ words: "one more person", set: { [figures[0].path]: Number(part) + 1 } }),
  },
  {
    label: "Set a figure",
    figures: () => true,
    asks: (_, chosen) => (isNumber(chosen) ? [{ ...chosen, label: "To" }] : []),
    make: (_, chosen, [value]) => ({
      words: `${chosen.label} ${value === undefined ? "changed" : shown(value)}`,
      set: { [chosen.path]: value ?? firstChoice(chosen) },
    }),
  },
  {
    label: "Multiply a figure",
    figures: isNumber,
    asks: () => [{ label: "By", kind: "number" }],
    make: (_, chosen, [factor]) => ({
      words: `${chosen.label} × ${shown(factor)}`,
      scale: { [chosen.path]: factor },
    }),
  },
  {
    label: "Sweep a figure over a range",
    figures: isNumber,
    asks: (_, chosen) => ["From", "To"].map((label) => ({ ...chosen, label })),
    make: (_, chosen, [from, to]) => ({ words: chosen.label, sweep: { field: chosen.path, from, to } }),
  },
  {
    label: "Sweep a figure over a list",
    figures: isNumber,
    asks: () => [{ label: "Values, such as 2; 3; 5", kind: "list" }],
    make: (_, chosen, [values]) => ({ words: chosen.label, sweep: { field: chosen.path, values } }),
  },
  {
    label: "Only size the buffers anew",
    fits: ({ kind }) => kind === "line",
    asks: () => [],
    make: () => ({ words: "buffers sized anew", resize: true }),
  },
];

export const changesFor = (subject) =>
  CHANGES.filter((change) => (change.figures ? subject.figures.some(change.figures) : change.fits(subject)));
