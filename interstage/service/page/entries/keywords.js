// The keywords that go with a question, in the form of `KEYS`. `of` lists the questions that take one (default: all).
// `sent` is its name in a request, where that differs from the name of its entry.

const keyword = (label, kind, more = {}) => ({ label, kind, ...more });

export const AMOUNTS = {
  total: keyword("Total storage", "size", {
    otherwise: "as installed",
    hint: "Places, or a length such as 120 m",
  }),
  target: keyword("Target output", "rate", { hint: "Such as 27600/h" }),
  budget: keyword("Budget", "money"),
};

export const CURVE = {
  curve_budget: keyword("Up to a budget of", "money", { sent: "budget", of: ["tradeoff"] }),
  curve_total: keyword("Or up to a storage of", "size", { sent: "total", of: ["tradeoff"] }),
  points: keyword("Points", "count", { otherwise: 11, of: ["tradeoff"] }),
};

export const CERTAINTY = {
  shift: keyword("Length of a shift", "time", {
    hint: "Such as 8 h. Shows how a shift's output varies",
    of: ["evaluate", "size"],
  }),
  quota: keyword("Quota of a shift", "number", { hint: "Units that it must make", of: ["evaluate", "size"] }),
  assumed_spread: keyword("Assumed spread", "share", {
    otherwise: "30%",
    hint: "How far off an MTBF or MTTR may be where no count of stops is given",
    of: ["evaluate", "size", "compare"],
  }),
};

export const HEADING = {
  title: keyword("Title", "text"),
  author: keyword("Author", "text"),
  date: keyword("Date", "text"),
};

export const COMPUTING = {
  method: keyword("Method", "choice", {
    otherwise: "Automatic",
    choices: {
      simulation: "Simulation",
      decomposition: "Decomposition (quick, approximate)",
      equivalent: "Equivalent machine (approximate)",
      exact: "Exact (two stations)",
    },
  }),
  search: keyword("Search", "choice", {
    otherwise: "Automatic",
    choices: {
      grid: "Every design",
      marginal: "Step by step",
      optuna: "Optuna",
      quick: "Quick (by the formula)",
    },
    of: ["size", "tradeoff", "compare"],
  }),
  trials: keyword("Optuna's trials", "count", { otherwise: 300, of: ["size", "tradeoff", "compare"] }),
  precision: keyword("Precision", "share", { otherwise: "0.1%" }),
  effort: keyword("Effort", "number", { otherwise: 1 }),
  seed: keyword("Seed", "count", { otherwise: 0 }),
  time_limit: keyword("Time limit in seconds", "number", { otherwise: "the server's" }),
};

export const KEYWORDS = { ...CURVE, ...CERTAINTY, ...HEADING, ...COMPUTING };
