// Asking a question. A first estimate comes at once, and the full answer then takes its place.
// After that, the question asked last is asked again whenever a figure changes.

import { newTicket, post, stop, view } from "../browser/api.js";
import { one } from "../browser/dom.js";
import { keep, kept } from "../browser/storage.js";
import { clearProblems, problemsOf, showProblems } from "../controls/problems.js";
import { changes, entries, write } from "../entries/entries.js";
import { Outcome } from "./outcome.js";
import { atEntries, requestFor } from "./request.js";
import { StatusRow } from "./status.js";

const TYPING_MS = 150; // after a key, before the estimate is asked for
const SETTLING_MS = 400; // after the estimate, before the long work starts: the next key would throw it away

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export class Runner {
  #name;
  #asked;
  #outcome;
  #status;
  #answer = null; // {question, whole, figures, view} of the last full answer
  #run = null; // {abort, ticket, working, cancelled} of the work in hand
  #seen = null; // the request as the entries last gave it
  #timer = 0;

  /** `name` is the id of the answer's place on the page. `asked` gives the question's name and its own keywords. */
  constructor(name, asked) {
    [this.#name, this.#asked] = [name, asked];
    this.#outcome = new Outcome(one(`#${name}`));
    this.#status = new StatusRow(
      () => this.#cancel(),
      () => this.#outcome.reveal(),
    );
    changes.addEventListener("edit", () => this.#follow());
    changes.addEventListener("replace", () => this.#forget());
    kept(name).then((answer) => answer && !this.#run && this.#restore(answer));
  }

  /** With `stay`, the focus and the view stay where the user is working. */
  start({ stay = false } = {}) {
    this.#seen = this.#signature();
    write("latest", this.#name);
    return this.#calculate({ stay, quietly: false });
  }

  #signature() {
    try {
      return requestFor(...this.#asked()).whole;
    } catch (failure) {
      return JSON.stringify(problemsOf(failure));
    }
  }

  #restore(answer) {
    this.#answer = answer;
    this.#seen = this.#signature();
    this.#showAnswer();
  }

  #forget() {
    this.#abort();
    this.#answer = null;
    if (entries.latest === this.#name) delete entries.latest;
    keep(this.#name, null);
    this.#outcome.clear();
    this.#status.clear();
  }

  #follow() {
    const latest = entries.latest === this.#name;
    this.#status.inFront(latest);
    const now = this.#signature();
    if (now === this.#seen) return;
    this.#seen = now;
    const live = latest && entries.live;
    if (this.#run && !live) return;
    this.#abort();
    if (this.#answer) this.#showAnswer({ keepEstimate: live });
    if (!live || now === this.#answer?.whole) return;
    this.#timer = setTimeout(() => this.#calculate({ stay: true, quietly: true }), TYPING_MS);
  }

  #showAnswer({ keepEstimate = false } = {}) {
    const current = this.#seen === this.#answer.whole;
    const state = current ? (this.#answer.view.stopped ? "stopped" : "final") : "stale";
    const shown = keepEstimate && !current ? null : this.#answer;
    this.#outcome.show(shown, state);
    this.#status.show(shown?.view, state);
    this.#status.inFront(entries.latest === this.#name);
  }

  #abort() {
    clearTimeout(this.#timer);
    this.#run?.abort.abort();
    this.#run = null;
    this.#status.idle();
  }

  /** Once the long work has begun, it is asked for the best that it has so far. */
  #cancel() {
    const run = this.#run;
    const giveUp = () => run === this.#run && this.#ended("Cancelled.");
    if (!run.working) return giveUp();
    run.cancelled = true;
    this.#status.step({ progress: 1, doing: "Gathering the best so far" });
    return stop(run.ticket).catch(giveUp);
  }

  #ended(words) {
    this.#abort();
    this.#outcome.unfinished();
    this.#status.tell(words);
  }

  async #calculate({ stay, quietly }) {
    this.#abort();
    const run = (this.#run = { abort: new AbortController(), ticket: newTicket() });
    const { signal } = run.abort;
    const starter = document.activeElement;
    let request = null;
    const show = (answer, state) => {
      this.#outcome.show(answer, state);
      this.#status.show(answer.view, state);
      if (!stay && document.activeElement === starter) this.#outcome.reveal();
      stay = true;
    };
    clearProblems();
    try {
      request = requestFor(...this.#asked());
      const { question, body, whole, figures } = request;
      this.#status.step({ progress: 0, doing: "Starting" });
      if (figures !== this.#answer?.figures) {
        // Whatever is wrong with the request, the full answer will say so, and on better grounds.
        const estimate = await post(`${question}/estimate`, body, signal).catch(() => null);
        if (estimate && !estimate.stopped && !signal.aborted) show({ question, view: estimate }, "estimate");
        if (estimate && quietly) await pause(SETTLING_MS);
      }
      if (signal.aborted) return;
      run.working = true;
      const onStep = (step) => run.cancelled || this.#status.step(step);
      const full = await view(question, body, { ticket: run.ticket, onStep, signal });
      this.#abort();
      this.#answer = { question, whole, figures, view: full };
      await keep(this.#name, this.#answer);
      if (this.#run) return;
      show(this.#answer, "final");
      this.#showAnswer();
    } catch (failure) {
      if (signal.aborted) return;
      if (run.cancelled) return this.#ended("Cancelled before there was a full answer.");
      this.#abort();
      this.#outcome.failed();
      this.#status.fail(problemsOf(atEntries(failure, request?.question))[0]);
      showProblems(failure, this.#outcome.problems, quietly);
    }
  }
}
