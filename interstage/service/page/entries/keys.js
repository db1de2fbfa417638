// The keys of a scenario, from the library's own table, so that a new key gets its field without a change here.
// KEYS[part][key] is {label, kind, hint, choices, otherwise}, where `otherwise` is what holds while it is empty.
// A part is top, line, economics, station, machine, mode, buffer, loop, pallets or return.

const response = await fetch("page/keys.json");
export const KEYS = await response.json();

const CHOICE_LABELS = {
  resume: "Goes on",
  restart: "Starts again",
  fluid: "As a steady flow",
  parts: "Part by part",
  auto: "Parts, as a flow if alike",
  first_listed: "The first free machine listed",
  longest_waiting: "The longest waiting machine",
  operation: "Only while working",
  time: "Also while waiting",
  exponential: "Exponential",
  constant: "Constant",
  gamma: "Gamma",
  lognormal: "Lognormal",
  weibull: "Weibull",
  erlang: "Erlang",
  samples: "As observed",
};

// What holds while a field is empty, where that is worth showing. Else a choice's default is its first.
const OTHERWISE = {
  station: { count: 1, makes: 1, scrap: "0%" },
  buffer: { size: 0, min: 0, step: 1 },
  pallets: { min: 1, step: 1 },
  economics: { discount_rate: "0%", demand: "no limit" },
  line: { flow: "As the line suggests", dispatch: "As the line suggests" },
};

for (const [part, keys] of Object.entries(KEYS)) {
  for (const [name, key] of Object.entries(keys)) {
    key.choices = Object.fromEntries(key.choices.map((choice) => [choice, CHOICE_LABELS[choice] ?? choice]));
    key.otherwise = OTHERWISE[part]?.[name];
    const [firstChoice] = Object.values(key.choices);
    if (firstChoice) key.otherwise ??= `${firstChoice}, by default`;
  }
}

/** The kinds that hold one number, with or without a unit. */
export const NUMBERS = ["time", "interval", "rate", "speed", "share", "count", "number", "size", "money"];

/** The lists and groups of a scenario, and the part that each holds. */
export const PARTS = {
  scenario: "top",
  lines: "line",
  stations: "station",
  machines: "machine",
  failure_modes: "mode",
  buffer: "buffer",
  buffer_defaults: "buffer",
  economics: "economics",
  loops: "loop",
  pallets: "pallets",
  return: "return",
};

/** What a bare number of this key counts, where the label does not say. */
export function unitOf({ kind }, timeUnit) {
  const units = { time: timeUnit, interval: timeUnit, rate: `per ${timeUnit}`, speed: `m/${timeUnit}` };
  return units[kind] ?? "";
}

/** Such as "MTTR (min)". */
export function labelWithUnit(key, timeUnit) {
  const unit = unitOf(key, timeUnit);
  if (!unit) return key.label;
  return `${key.label} (${unit})`;
}
