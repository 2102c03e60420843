// A run in numbers: how good the answer is, whether waiting is worth it, and who found it.

import { connection } from "./connection.js";
import { byId, fill, make, say, typed } from "./dom.js";
import { kindOf } from "./kinds.js";
import { compact, counted, duration, isProven, number, percent, quality } from "./words.js";

/** @import { Progress, Run } from "./types.js" */

/** @type {Record<string, string>} */
const ENDS = {
  TIME_LIMIT: "Ended at its time limit",
  WORK_LIMIT: "Ended at its work limit",
  TARGET: "Ended on reaching its target or gap",
  STALL: "Ended when the gains stalled",
  CANCELLED: "Ended by a cancel",
  FAILED: "Ended by a failure",
};

/**
 * @param {string} id
 * @param {number | undefined} share
 */
function showBar(id, share) {
  const bar = typed(id, HTMLProgressElement);
  bar.hidden = share === undefined;
  bar.value = share ?? 0;
}

/**
 * @param {Run} run
 * @param {number} objective
 */
function showObjective(run, objective) {
  const { problem, sense, feasible } = run;
  const { target } = run.limits;
  const known = quality(run);
  say("objective-name", kindOf(problem).objective);
  say("objective", number(objective));
  if (known) {
    say("objective-note", known);
  } else if (!feasible) {
    say("objective-note", "Infeasible: it breaks constraints");
  } else if (target === undefined) {
    say("objective-note", sense === "MAX" ? "Higher is better" : "Lower is better");
  } else {
    const gap = sense === "MAX" ? target - objective : objective - target;
    const note = gap > 0 ? `${number(gap, 4)} short of the target,` : "Meets the target,";
    say("objective-note", `${note} ${number(target)}`);
  }
}

/**
 * @param {Run} run
 * @param {Progress} progress
 */
function showGain({ gains, state, stall, start, feasible }, { elapsedMillis, foundAtMillis }) {
  const since = elapsedMillis - foundAtMillis;
  const found = foundAtMillis ? duration(foundAtMillis) : "the start";
  const live = state === "RUNNING" && connection() === "READY";
  const gainless = start && stall === 1;
  const when = !live ? `at ${found}` : since < 1000 ? "just now" : `${duration(since)} ago`;
  say("gain", gainless ? "none" : when);
  const [before, last] = gains.slice(-2).map((gain) => gain.objective);
  const step = `${last > before ? "Up" : "Down"} from ${number(before ?? 0)}`;
  const none = gainless ? "The starting solution is" : "The first answer is";
  const note = last === undefined ? `${none} the best` : step;
  say("gain-note", feasible ? note : "Gains go towards a feasible answer");
}

/** @param {Run} run */
function pausedMillis({ pauses }) {
  return pauses.reduce((sum, pause) => sum + pause.toMillis - pause.fromMillis, 0);
}

/** @param {Run} run */
function workedMillis(run) {
  return Math.max(0, (run.progress?.elapsedMillis ?? 0) - pausedMillis(run));
}

/**
 * A run that starts from a good solution has no early gains, so by its own work alone it would be
 * stalled from the start. The work that found the solution counts too, if that is known.
 *
 * @param {Run} run
 */
function stallOf(run) {
  const { stall, start } = run;
  if (stall === undefined || !start) {
    return stall;
  }
  if (start.parentMillis === undefined) {
    return stall < 1 ? stall : undefined;
  }
  return (stall * workedMillis(run)) / Math.max(1, workedMillis(run) + start.parentMillis);
}

/**
 * @param {Run} run
 * @param {number} level of the stall, from 0 to 2
 */
function advice({ state, status, stall, start, progress }, level) {
  if (isProven(status)) {
    return "More time would change nothing";
  } else if (state === "RUNNING" && connection() !== "READY") {
    return "No news during the outage";
  } else if (!progress?.round) {
    return "Too early to tell";
  } else if (start && stall === 1 && level < 2) {
    return state === "RUNNING" ? "No gain yet: too early to tell" : "No gain in so short a run";
  }
  return state === "RUNNING"
    ? ["Still gaining: worth waiting", "Gains are slowing down", "Waiting is unlikely to pay"][
        level
      ]
    : ["Still gaining at the end", "Gains had slowed down", "Gains had dried up"][level];
}

/** @param {Run} run */
function showStall(run) {
  const stall = stallOf(run);
  say("stall", stall === undefined ? "–" : `${Math.floor(stall * 100)}%`);
  showBar("stall-bar", stall);
  if (stall === undefined) {
    const known = run.stall !== undefined;
    return say(
      "stall-note",
      known ? "No gain on its starting solution" : "The run left no snapshots",
    );
  }
  const level = stall < 0.5 ? 0 : stall < 0.9 ? 1 : 2;
  say("stall-note", advice(run, level));
  byId("stall-bar").className = ["good", "live", "warn"][level];
}

/**
 * @param {Run} run
 * @param {Progress} progress
 */
function showTime({ limits, stopReason, status }, progress) {
  say("time", duration(progress.elapsedMillis));
  /** @type {[number, number | undefined, (limit: number) => string][]} */
  const kinds = [
    [progress.elapsedMillis, limits.timeLimitMillis, duration],
    [progress.sweeps, limits.sweeps, (limit) => counted(limit, "sweep")],
    [progress.steps, limits.steps, (limit) => counted(limit, "step")],
  ];
  const nearest = kinds
    .flatMap(([done, limit, name]) => (limit ? [{ share: done / limit, name: name(limit) }] : []))
    .sort((a, b) => b.share - a.share)
    .at(0);
  showBar("time-bar", stopReason ? undefined : nearest?.share);
  const open = nearest ? `Ends after ${nearest.name}` : "No time limit";
  const end = isProven(status) ? "Ended by a proof" : ENDS[stopReason ?? ""];
  say("time-note", stopReason ? (end ?? stopReason) : open);
}

/** @param {Run} run */
function showShares({ contributions }) {
  const total = contributions.reduce((sum, pe) => sum + pe.gains, 0);
  const rows = contributions.map(({ gains, spikes }, pe) => {
    const value = total ? gains / total : 0;
    const counts = `${counted(gains, "gain")} · ${compact(spikes)} spike${spikes === 1 ? "" : "s"}`;
    const name = make("b", {}, `PE ${pe} · ${Math.round(value * 100)}%`);
    const bar = make("progress", { value, className: `pe${pe % 4}`, ariaLabel: percent(value) });
    return make("li", {}, name, make("span", {}, counts), bar);
  });
  fill("shares", rows);
}

/**
 * @param {Run} run
 * @param {Progress} progress
 */
function showFacts(run, { round, sweeps, steps, updates }) {
  const { setup } = run;
  const worked = workedMillis(run);
  const facts = [
    ["Mapping", setup?.mapping],
    ["PEs", setup && number(setup.pes)],
    ["Seed", setup?.seed],
    ["Kernel", setup?.kernel],
    ["Reached independently", setup?.hits ? `${number(setup.hits)}×` : undefined],
    ["Rounds", number(round)],
    steps ? ["Steps", number(steps)] : ["Sweeps", number(sweeps)],
    ["Updates a second", worked ? compact((updates / worked) * 1000) : undefined],
    ["Without progress", run.pauses.length ? duration(pausedMillis(run)) : undefined],
  ];
  fill(
    "facts",
    facts.flatMap(([name, value]) =>
      name && value ? [make("div", {}, make("dt", {}, name), make("dd", {}, value))] : [],
    ),
  );
}

/** @param {Run} run */
export function showFigures(run) {
  const { objective, progress } = run;
  if (objective !== undefined && progress) {
    showObjective(run, objective);
    [showGain, showTime, showFacts].forEach((show) => show(run, progress));
    showStall(run);
    showShares(run);
  }
}
