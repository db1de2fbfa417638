// Changing the time unit. Numbers that were read from a file keep their meaning; typed text stays as it is.

export const SECONDS = { s: 1, min: 60, h: 3600, d: 86400 };

const TIME = /(^|\.)(mttf|mtbf|mttr|cycle_time|samples)$/;
const RATE = /(^|\.)rate$/;

export function changeUnit(scenario, unit) {
  convert(scenario, "", SECONDS[scenario.time_unit] / SECONDS[unit]);
  scenario.time_unit = unit;
}

function convert(owner, name, factor) {
  for (const [key, value] of Object.entries(owner)) {
    const field = Array.isArray(owner) ? name : name === "sweep" && key !== "steps" ? owner.field : key;
    if (value && typeof value === "object") {
      if (key !== "scale") convert(value, field, factor);
    } else if (typeof value === "number" && (TIME.test(field) || RATE.test(field))) {
      owner[key] = +(TIME.test(field) ? value * factor : value / factor).toPrecision(15);
    }
  }
}
