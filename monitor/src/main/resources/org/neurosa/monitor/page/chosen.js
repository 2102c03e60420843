// The variables of the best solution, by name.

import { causeOf, get, runPage } from "./api.js";
import { fill, make, say, typed } from "./dom.js";
import { number } from "./words.js";

/** @import { Run, Solution } from "./types.js" */

const LISTED = 1000;

/**
 * The title of the variables with each value that is listed.
 *
 * @type {Record<string, [string, string][]>}
 */
const GROUPS = {
  maxcut: [
    ["1", "On side 1"],
    ["0", "On side 0"],
  ],
  qubo: [["1", "Set to 1"]],
  ising: [
    ["1", "Spin +1"],
    ["0", "Spin −1"],
  ],
};

/**
 * @param {Solution} solution
 * @param {string} bit
 * @param {string} title
 */
function group({ assignment, labels }, bit, title) {
  const names = [];
  let count = 0;
  for (let v = assignment.indexOf(bit); v >= 0; v = assignment.indexOf(bit, v + 1)) {
    if (count++ < LISTED) {
      names.push(make("li", {}, labels[v] ?? `${v + 1}`));
    }
  }
  const rest = count > LISTED ? `. These are the first ${number(LISTED)}; a download has all.` : "";
  const heading = make("h3", {}, `${title} (${number(count)})${rest}`);
  return make("div", {}, heading, make("ul", { tabIndex: 0, ariaLabel: title }, ...names));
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

  async function show() {
    if (!panel.open || !run) {
      return;
    }
    const asked = (fetched ??= get(runPage(id, "/solution")));
    try {
      const solution = await asked;
      if (asked !== fetched) {
        return;
      }
      const latest = { ...solution, assignment: run.assignment ?? solution.assignment };
      const groups = GROUPS[run.problem ?? ""] ?? [["1", "In the set"]];
      fill(
        "chosen",
        groups.map(([bit, title]) => group(latest, bit, title)),
      );
      const stale = !run.assignment && solution.objective !== run.objective;
      const note = `This is the solution of ${number(solution.objective)}. Reopen for the latest.`;
      say("chosen-note", stale ? note : "");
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
      panel.open ||= !run && latest.assignment !== undefined;
      fetched = latest.state === run?.state ? fetched : undefined;
      run = latest;
      panel.hidden = false;
      show();
    }
  };
}
