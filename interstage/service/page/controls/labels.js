// The library's messages name flags and keys. On the page, they name its controls.

import { one } from "../browser/dom.js";

const FLAG = /(?<![\w-])--([a-z][a-z-]*)/g;
const PHRASES = [
  [/ \(or use --cost or buffer_defaults\)/, ""],
  [/Add to the file, or use .*/, "Fill them in under “Costs and earnings”."],
  [/give --stops LOG/gi, "add a stop log"],
  [/Use --search auto or --search optuna, or give/, "Give"],
  [/for --(profit|budget|target|total) it/, "for this goal it"],
  [/^(?:--)?(?:total|target|budget|precision|effort|seed|time[-_]limit): /, ""],
  [/hours_per_year/g, "hours a year"],
  [/cycle_time(?![=\w])/g, "cycle time"],
  [/, rate: /, ", speed: "],
  [/Give rate or/, "Give a speed or a"],
  [/\bmttf \(or mtbf or availability\)/, "MTBF or availability"],
  [/(?<![=.'"])\bmttf\b(?!=)/g, "MTBF"],
  [/(?<![=.'"])\bmttr\b(?!=)/g, "MTTR"],
];

const keyOf = (flag) => flag.replaceAll("-", "_");

export const flagsIn = (text) => [...text.matchAll(FLAG)].map((match) => keyOf(match[1]));

export function labelOf(control) {
  return control.getAttribute("aria-label") ?? control.closest("label")?.firstChild.textContent.trim();
}

export function inPageWords(message) {
  return PHRASES.reduce((text, [pattern, words]) => text.replace(pattern, words), message).replace(
    FLAG,
    (whole, flag) => {
      const control = one(`#reading [name="${keyOf(flag)}"], [data-place="${keyOf(flag)}"]`);
      return control ? `“${labelOf(control)}”` : whole;
    },
  );
}
