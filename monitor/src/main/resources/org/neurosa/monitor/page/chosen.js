// The variables of the best solution, by name.

import { causeOf, get, runPage } from "./api.js";
import { byId, fill, make, say, typed } from "./dom.js";
import { kindOf, valuesOf } from "./kinds.js";
import { broken, LISTED_VIOLATIONS, number } from "./words.js";

/** @import { Run, Solution } from "./types.js" */

const LISTED = 1000;
const GROUPS = 100;

/** The values of a standing run with up to this many variables are shown unasked. */
const FOLLOWED = 2000;

/**
 * @template T
 * @param {string} title
 * @param {T[]} items
 * @param {(item: T) => string} name
 * @param {string} [count] how many there are, if the items may be only some of them
 */
function list(title, items, name, count = number(items.length)) {
  const cut = items.length > LISTED;
  const rest = cut ? `. These are the first ${number(LISTED)}; a download has all.` : "";
  const heading = make("h3", {}, `${title} (${count})${rest}`);
  const names = items.slice(0, LISTED).map((item) => make("li", {}, name(item)));
  return make("div", {}, heading, make("ul", { tabIndex: 0, ariaLabel: title }, ...names));
}

/**
 * @param {Run} run
 * @param {number[]} values
 * @param {string[]} labels
 */
function variableLists({ problem }, values, labels) {
  const { group } = kindOf(problem);
  const name = (/** @type {number} */ v) => labels[v] ?? `${v + 1}`;
  const all = [...values.keys()];
  const bits = values.every((value) => value === 0 || value === 1);
  const taken = bits ? [1, 0] : [...new Set(values)].sort((a, b) => a - b);
  if (!group || taken.length > GROUPS) {
    const others = all.filter((v) => values[v] !== 0);
    const title = bits ? "Set to 1" : others.length < all.length ? "Other than 0" : "Values";
    return [list(title, others, (v) => (bits ? name(v) : `${name(v)} = ${number(values[v])}`))];
  }
  return taken.flatMap((value) => {
    const title = group(value);
    const members = all.filter((v) => values[v] === value);
    return title && (members.length || value === 1) ? [list(title, members, name)] : [];
  });
}

/**
 * Returns a function that shows a run's variables. A small problem's list follows the run. A large
 * one's costs the monitor a reading of the file, so it is fetched when it is opened and at the end.
 *
 * @param {string} id
 * @returns {(run: Run) => void}
 */
export function openChosen(id) {
  const panel = typed("chosen-panel", HTMLDetailsElement);
  /** @type {Run | undefined} */
  let run;
  /** @type {Promise<Solution> | undefined} */
  let fetched;
  let loading = false;
  /** When the standing run gave the answer that was last asked for. */
  let askedAt = 0;

  async function show() {
    if (!panel.open || !run) {
      return;
    }
    // A standing run's answers may come faster than they can be fetched, so one call is open at most.
    const answeredAt = run.standing?.objectives.at(-1)?.at ?? 0;
    if (!fetched || (answeredAt !== askedAt && !loading)) {
      askedAt = answeredAt;
      loading = true;
      fetched = get(runPage(id, "/solution")).finally(() => (loading = false));
    }
    const asked = fetched;
    try {
      const solution = await asked;
      if (asked !== fetched) {
        return;
      }
      const live = run.standing ? [] : valuesOf(run);
      const same = !!run.standing || solution.objective === run.objective;
      const violations =
        (run.feasible && !run.standing) || (live.length && !same) ? [] : solution.violations;
      const cut = violations.length === LISTED_VIOLATIONS;
      const count = cut ? `${LISTED_VIOLATIONS} or more; these are the worst` : undefined;
      fill("chosen", [
        ...(violations.length ? [list("Broken constraints", violations, broken, count)] : []),
        ...variableLists(run, live.length ? live : valuesOf(solution), solution.labels),
      ]);
      const stale = !live.length && !same;
      const note = `This is the solution of ${number(solution.objective)}. Reopen for the latest.`;
      say("chosen-note", stale ? note : "");
      if (askedAt !== (run.standing?.objectives.at(-1)?.at ?? 0)) {
        setTimeout(show, 500);
      }
    } catch (error) {
      fetched = undefined;
      say("chosen-note", causeOf(error));
    }
  }

  panel.ontoggle = () => {
    fetched = panel.open ? fetched : undefined;
    show();
  };
  return (latest) => {
    if (latest.objective !== undefined) {
      if (latest.standing && !run?.standing) {
        byId("refused-panel").before(panel);
        say("chosen-name", "Present values");
        panel.open = (latest.variables ?? 0) <= FOLLOWED;
      }
      panel.open ||= !run && valuesOf(latest).length > 0;
      fetched = latest.state === run?.state ? fetched : undefined;
      run = latest;
      panel.hidden = false;
      show();
    }
  };
}
