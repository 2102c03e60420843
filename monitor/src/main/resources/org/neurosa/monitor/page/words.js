// How numbers, times and states read on the page.

import { make } from "./dom.js";
import { kindOf } from "./kinds.js";

/** @import { Summary, Violation } from "./types.js" */

/**
 * The form's name for each field of a request that a message may name.
 *
 * @type {Record<string, string>}
 */
const FIELDS = {
  problem: "Problem",
  format: "Format",
  maximize: "Look for the highest value",
  groups: "Groups",
  indexBase: "First variable",
  weightColumn: "Weight column",
  timeLimitMillis: "Time limit",
  sweeps: "Sweep limit",
  stall: "Stall limit",
  target: "Target",
  gap: "Gap",
  exact: "Exact solver",
  seed: "Seed",
  pes: "PEs",
  mapping: "Mapping",
  moveCost: "Move cost",
};

/** A field stands in double quotes, alone or with a value. The user's names stand in single ones. */
const FIELD = /(?<!\w)'[^']*'|"(\w+)"(?:: "?([\w-]+)"?)?/g;

/** The most broken constraints that a solution lists. */
export const LISTED_VIOLATIONS = 100;

/** @type {Record<string, [string, string]>} */
const STATES = {
  QUEUED: ["Queued", ""],
  RUNNING: ["Running", "live"],
  FINISHED: ["Finished", "good"],
  TARGET: ["Target reached", "good"],
  OPTIMAL: ["Optimal", "good"],
  INFEASIBLE: ["Proven infeasible", "bad"],
  UNBOUNDED: ["Unbounded", "bad"],
  UNKNOWN: ["Ended infeasible", "warn"],
  CANCELLED: ["Cancelled", ""],
  FAILED: ["Failed", "bad"],
  REJECTED: ["Rejected", "bad"],
};

/**
 * @param {number} value
 * @param {number} [digits] the most significant digits of a value with a fraction
 */
export function number(value, digits = 10) {
  const size = Math.abs(value);
  const extreme = size >= 1e15 || (size > 0 && size < 1e-4);
  return (value + 0)
    .toLocaleString("en-US", {
      notation: extreme ? "scientific" : "standard",
      maximumSignificantDigits: Number.isInteger(value) && !extreme ? 15 : digits,
    })
    .replace("E", "e")
    .replaceAll("-", "−");
}

/**
 * Names a message's options as the form does, and gives it a capital, unless it starts with a
 * file's name.
 *
 * @param {string} message
 */
export function sentence(message) {
  return message
    .replace(FIELD, (text, field, value) => {
      const choice = value && `: ${field === "problem" ? kindOf(value).name : value}`;
      return Object.hasOwn(FIELDS, field) ? `“${FIELDS[field]}${choice ?? ""}”` : text;
    })
    .replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1));
}

/** @param {Violation} violation */
export function broken({ constraint, amount }) {
  return `${constraint} by ${number(amount)}`;
}

/** @param {Summary} run */
export function best({ objective, feasible }) {
  return objective === undefined ? "" : feasible ? number(objective) : "Infeasible";
}

/** @param {Summary["status"]} status */
export function isProven(status) {
  return status === "OPTIMAL" || status === "INFEASIBLE" || status === "UNBOUNDED";
}

/**
 * Says how far from the best an answer may be, if that is known.
 *
 * @param {Pick<Summary, "status" | "bound" | "gap">} answer
 */
export function quality({ status, bound, gap }) {
  if (isProven(status)) {
    return `Proven ${status?.toLowerCase()}`;
  } else if (bound === undefined) {
    return undefined;
  }
  const within = gap === undefined ? "Infeasible so far." : `Gap ${percent(gap)}.`;
  return `${within} The bound is ${number(bound, 8)}`;
}

/** @param {number} value */
export function compact(value) {
  return value.toLocaleString("en-US", { notation: "compact", maximumSignificantDigits: 3 });
}

/** @param {number} share */
export function percent(share) {
  return `${number(share * 100, 3)}%`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {number} bytes */
export function size(bytes) {
  const unit = bytes >= 2 ** 20 ? 2 : bytes >= 2 ** 10 ? 1 : 0;
  return `${number(bytes / 1024 ** unit, 3)} ${["bytes", "KiB", "MiB"][unit]}`;
}

/** @type {[number, string][]} */
const UNITS = [
  [86_400_000, "d"],
  [3_600_000, "h"],
  [60_000, "min"],
  [1000, "s"],
];

/**
 * @param {number} millis
 * @param {number} [units] how many units to give at most, as in "2 h 5 min"
 */
export function duration(millis, units = 2) {
  if (millis < 1000) {
    return `${Math.round(millis)} ms`;
  }
  if (millis < 10_000 && units > 1) {
    return `${Math.floor(millis / 100) / 10} s`;
  }
  const first = UNITS.findIndex(([length]) => millis >= length);
  return UNITS.slice(first, first + units)
    .map(([length, name], i) => {
      const count = Math.floor((i ? millis % UNITS[first + i - 1][0] : millis) / length);
      return count ? `${count} ${name}` : "";
    })
    .join(" ")
    .trim();
}

/** @param {number} time milliseconds since 1970 */
export function age(time) {
  const millis = Date.now() - time;
  const title = new Date(time).toLocaleString();
  const text = millis < 60_000 ? "just now" : duration(millis, 1);
  return make("time", { title, className: "muted" }, text);
}

/** @param {Summary} run */
export function about(run) {
  const problem = kindOf(run.problem).name;
  const variables = run.variables !== undefined && counted(run.variables, "variable");
  return [problem, variables, run.file].filter(Boolean).join(" · ");
}

/** @param {Summary} run */
export function badge(run) {
  const ended =
    run.state === "FINISHED" && (STATES[run.status ?? ""] ?? STATES[run.stopReason ?? ""]);
  const [text, tone] = ended || STATES[run.state];
  return make("span", { className: `badge ${tone}` }, text);
}
