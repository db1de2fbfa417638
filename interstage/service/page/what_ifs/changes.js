// The changes that the form offers. Each has a `label`, and:
//   fits(subject)                    whether it is offered for a subject, or else
//   fitsFigure(figure)               whether it is offered for a figure, which the user then chooses
//   asks(subject, figure)            the amounts that it needs, each described like an entry of `KEYS`
//   make(subject, figure, amounts)   the keys of the what-if, and the `words` for its name

import { NUMBERS } from "../entries/keys.js";
import { formatNumber, rounded } from "../entries/numbers.js";

const FACTOR_DIGITS = 12; // so that 30% shorter is 0.7, without rounding error

const figureOf = (subject, id) => subject.figures.find((each) => each.id === id);
const isNumber = ({ kind }) => NUMBERS.includes(kind);

/** A change that scales the figure `idOf(subject)` by `factor(share)`, for a percentage up to `maxPercent`. */
const byPercent = ({ label, idOf, factor, maxPercent }) => ({
  label,
  fits: (subject) => figureOf(subject, idOf(subject)),
  asks: () => [{ label: "By how many %", maxPercent }],
  make: (subject, _, [percent]) => ({
    words: `${label.toLowerCase()} by ${formatNumber(percent)}%`,
    scale: { [figureOf(subject, idOf(subject)).path]: rounded(factor(percent / 100), FACTOR_DIGITS) },
  }),
});

/** A change that sets the figure `id`. */
const toValue = (label, id) => ({
  label,
  fits: (subject) => figureOf(subject, id),
  asks: (subject) => [figureOf(subject, id)],
  make: (subject, _, [value]) => ({
    words: `${label.toLowerCase()} ${formatNumber(value)}`,
    set: { [figureOf(subject, id).path]: value },
  }),
});

/** A figure that is no number starts at its first choice, and is then chosen in the list of what-ifs. */
function firstChoice({ kind, choices }) {
  if (kind === "crew") return "none";
  return Object.keys(choices)[0];
}

const CHANGES = [
  byPercent({ label: "Shorter stops", idOf: () => "mttr", factor: (share) => 1 - share, maxPercent: 99 }),
  byPercent({
    label: "Fewer stops",
    idOf: ({ part }) => (part?.every ? "every" : "mttf"),
    factor: (share) => 1 / (1 - share),
    maxPercent: 99,
  }),
  byPercent({ label: "Faster", idOf: () => "rate", factor: (share) => 1 + share, maxPercent: 1000 }),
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
    fitsFigure: () => true,
    asks: (_, figure) => (isNumber(figure) ? [{ ...figure, label: "To" }] : []),
    make: (_, figure, [value]) => {
      if (isNumber(figure))
        return { words: `${figure.label} ${formatNumber(value)}`, set: { [figure.path]: value } };
      return { words: `${figure.label} changed`, set: { [figure.path]: firstChoice(figure) } };
    },
  },
  {
    label: "Multiply a figure",
    fitsFigure: isNumber,
    asks: () => [{ label: "By", kind: "number" }],
    make: (_, figure, [factor]) => ({
      words: `${figure.label} × ${formatNumber(factor)}`,
      scale: { [figure.path]: factor },
    }),
  },
  {
    label: "Sweep a figure over a range",
    fitsFigure: isNumber,
    asks: (_, figure) => ["From", "To"].map((label) => ({ ...figure, label })),
    make: (_, figure, [from, to]) => ({ words: figure.label, sweep: { field: figure.path, from, to } }),
  },
  {
    label: "Sweep a figure over a list",
    fitsFigure: isNumber,
    asks: () => [{ label: "Values, such as 2; 3; 5", kind: "list" }],
    make: (_, figure, [values]) => ({ words: figure.label, sweep: { field: figure.path, values } }),
  },
  {
    label: "Only size the buffers anew",
    fits: ({ kind }) => kind === "line",
    asks: () => [],
    make: () => ({ words: "buffers sized anew", resize: true }),
  },
];

/** The changes that are offered for a subject. */
export function changesFor(subject) {
  return CHANGES.filter((change) => {
    if (change.fitsFigure) return subject.figures.some(change.fitsFigure);
    return change.fits(subject);
  });
}
