// Asking a question. A first estimate comes at once, and the full answer then takes its place.
// After that, the question asked last is asked again whenever a figure changes.

import { fetchView, newTicket, post, stop } from "../browser/api.js";
import { one } from "../browser/dom.js";
import { storeValue, storedValue } from "../browser/storage.js";
import { clearProblems, problemsOf, showProblems } from "../controls/problems.js";
import { changes, entries, write } from "../entries/entries.js";
import { Outcome } from "./outcome.js";
import { moveProblemsToEntries, requestFor } from "./request.js";
import { StatusRow } from "./status.js";

const TYPING_MS = 150; // after a key, before the estimate is asked for
const SETTLING_MS = 400; // after the estimate, before the long work starts: the next key would throw it away

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Asks one question, and keeps its answer on the page in step with the entries. */
export class Runner {
  #name;
  #getQuestion;
  #outcome;
  #status;
  #answer = null; // {question, whole, figures, view} of the last full answer
  #run = null; // {controller, ticket, isRefining, isCancelled} of the work in hand
  #lastSignature = null; // of the request as the entries last gave it
  #timer = 0;

  /** `name` is the id of the answer's place on the page. `getQuestion` returns {question, keywords}. */
  constructor(name, getQuestion) {
    this.#name = name;
    this.#getQuestion = getQuestion;
    this.#outcome = new Outcome(one(`#${name}`));
    this.#status = new StatusRow(
      () => this.#cancel(),
      () => this.#outcome.reveal(),
    );
    changes.addEventListener("edit", () => this.#followEdit());
    changes.addEventListener("replace", () => this.#forget());
    storedValue(name).then((answer) => this.#restore(answer));
  }

  /** Ask the question. With `stay`, the focus and the view stay where the user is working. */
  start({ stay = false } = {}) {
    this.#lastSignature = this.#signature();
    write("latest", this.#name);
    return this.#calculate({ stay, quietly: false });
  }

  /** Whether this is the question that was asked last. */
  #isLatest() {
    return entries.latest === this.#name;
  }

  /** A text that changes whenever the request does, or what is wrong with it. */
  #signature() {
    try {
      return requestFor(this.#getQuestion()).whole;
    } catch (failure) {
      return JSON.stringify(problemsOf(failure));
    }
  }

  /** Bring back the answer of the last visit, unless a new one is under way. */
  #restore(answer) {
    if (!answer || this.#run) return;
    this.#answer = answer;
    this.#lastSignature = this.#signature();
    this.#showAnswer();
  }

  #forget() {
    this.#endRun();
    this.#answer = null;
    if (this.#isLatest()) delete entries.latest;
    storeValue(this.#name, null);
    this.#outcome.clear();
    this.#status.clear();
  }

  /** Mark the answer as out of date if the request has changed, and ask again if each change is to be followed. */
  #followEdit() {
    this.#status.setLatest(this.#isLatest());
    const signature = this.#signature();
    if (signature === this.#lastSignature) return;
    this.#lastSignature = signature;
    const isLive = this.#isLatest() && entries.live;
    if (this.#run && !isLive) return;
    this.#endRun();
    if (this.#answer) this.#showAnswer({ keepEstimate: isLive });
    if (!isLive || signature === this.#answer?.whole) return;
    this.#timer = setTimeout(() => this.#calculate({ stay: true, quietly: true }), TYPING_MS);
  }

  /** Show the last full answer. With `keepEstimate`, one that is out of date does not replace what is in view. */
  #showAnswer({ keepEstimate = false } = {}) {
    const state = this.#answerState();
    const answer = keepEstimate && state === "stale" ? null : this.#answer;
    this.#outcome.show(answer, state);
    this.#status.show(answer?.view, state);
    this.#status.setLatest(this.#isLatest());
  }

  #answerState() {
    if (this.#lastSignature !== this.#answer.whole) return "stale";
    if (this.#answer.view.stopped) return "stopped";
    return "final";
  }

  /** Drop the work in hand, and any that is waiting to start. */
  #endRun() {
    clearTimeout(this.#timer);
    this.#run?.controller.abort();
    this.#run = null;
    this.#status.hideProgress();
  }

  #endWithoutAnswer(words) {
    this.#endRun();
    this.#outcome.markUnrefined();
    this.#status.showMessage(words);
  }

  /** Cancel the work in hand. If the full answer has been asked for, the service gives the best that it has so far. */
  #cancel() {
    const run = this.#run;
    const giveUp = () => {
      if (run === this.#run) this.#endWithoutAnswer("Cancelled.");
    };
    if (!run.isRefining) {
      giveUp();
      return;
    }
    run.isCancelled = true;
    this.#status.showProgress({ progress: 1, doing: "Gathering the best so far" });
    stop(run.ticket).catch(giveUp);
  }

  /** Show a first estimate, and then the full answer. With `quietly`, the user is still typing. */
  async #calculate({ stay, quietly }) {
    this.#endRun();
    const run = { controller: new AbortController(), ticket: newTicket() };
    this.#run = run;
    const { signal } = run.controller;

    // The page scrolls to the answer once, and only if the user has not moved on.
    const focusAtStart = document.activeElement;
    let mayScroll = !stay;
    const show = (answer, state) => {
      this.#outcome.show(answer, state);
      this.#status.show(answer.view, state);
      if (mayScroll && document.activeElement === focusAtStart) this.#outcome.reveal();
      mayScroll = false;
    };

    clearProblems();
    let request = null;
    try {
      request = requestFor(this.#getQuestion());
      const { question, body, figures } = request;
      this.#status.showProgress({ progress: 0, doing: "Starting" });
      if (figures !== this.#answer?.figures) {
        // Whatever is wrong with the request, the full answer will say so, and on better grounds.
        const estimate = await post(`${question}/estimate`, body, signal).catch(() => null);
        if (estimate && !estimate.stopped && !signal.aborted) show({ question, view: estimate }, "estimate");
        if (estimate && quietly) await pause(SETTLING_MS);
      }
      if (signal.aborted) return;
      await this.#fetchFullAnswer(request, run);
      if (this.#run) return; // Another run began while the answer was being stored.
      show(this.#answer, "final");
      this.#showAnswer();
    } catch (failure) {
      if (signal.aborted) return;
      if (run.isCancelled) this.#endWithoutAnswer("Cancelled before there was a full answer.");
      else this.#showFailure(failure, request?.question, quietly);
    }
  }

  /** Fetch and store the full answer, which ends the run. */
  async #fetchFullAnswer({ question, body, whole, figures }, run) {
    run.isRefining = true;
    const onProgress = (update) => {
      if (!run.isCancelled) this.#status.showProgress(update);
    };
    const view = await fetchView(question, body, {
      ticket: run.ticket,
      onProgress,
      signal: run.controller.signal,
    });
    this.#endRun();
    this.#answer = { question, whole, figures, view };
    await storeValue(this.#name, this.#answer);
  }

  #showFailure(failure, question, quietly) {
    this.#endRun();
    this.#outcome.dropEstimate();
    moveProblemsToEntries(failure, question);
    this.#status.showProblem(problemsOf(failure)[0]);
    showProblems(failure, this.#outcome.problems, quietly);
  }
}
