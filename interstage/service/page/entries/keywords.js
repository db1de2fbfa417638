// The keywords that go with a question, in the form of `KEYS`. They come from the library's options models, so a new
// keyword gets its control without a change here. `of` lists the questions that take one (default: all).
// `sent` is its name in a request, where that differs from the name of its entry.

const response = await fetch("page/controls.json");
/** The control of each keyword, by the section of the page that shows it. */
export const CONTROLS = await response.json();

export const AMOUNTS = CONTROLS.goal;
export const CERTAINTY = CONTROLS.certainty;
export const HEADING = CONTROLS.heading;
export const COMPUTING = CONTROLS.computing;

// The end of a curve has the keyword of a goal, but an entry of its own.
export const CURVE = {};
for (const [key, control] of Object.entries(CONTROLS.curve)) {
  if (key in AMOUNTS) CURVE[`curve_${key}`] = { ...control, sent: key };
  else CURVE[key] = control;
}

export const KEYWORDS = { ...CURVE, ...CERTAINTY, ...HEADING, ...COMPUTING };
