// The panels of a standing run, and its form for a change.

import uPlot from "/assets/uPlot.esm.js";
import { call, runPage } from "./api.js";
import { showError } from "./connection.js";
import { byId, fill, make, say, typed } from "./dom.js";
import { kindOf } from "./kinds.js";
import { colour, plot } from "./plot.js";
import { counted, duration, number, quality, sentence } from "./words.js";

/** @import { Run, Standing } from "./types.js" */

const EXAMPLES = {
  graph: {
    "Set an edge": { set: [{ a: "x", b: "y", weight: 1 }] },
    "Remove a variable": { remove: [{ a: "x" }] },
    "Pin a variable": { fix: { x: 1 } },
  },
  model: {
    "Set a variable": { set: [{ a: "x", weight: 1, lower: 0, upper: 9 }] },
    "Add a row": { rows: [{ name: "cap", terms: [{ a: "x", weight: 2 }], upper: 8 }] },
    "Change a row's bound": { set: [{ row: "cap", upper: 6 }] },
    "Pin a variable": { fix: { x: 1 } },
  },
};

/**
 * Offers buttons that put an example into the box, and send nothing.
 *
 * @param {Run} run
 */
function offerExamples({ problem }) {
  const text = typed("change", HTMLTextAreaElement);
  const buttons = Object.entries(EXAMPLES[problem === "model" ? "model" : "graph"]).map(
    ([name, change]) => {
      const onclick = () => {
        text.value = JSON.stringify(change);
        text.focus();
      };
      return make("button", { type: "button", onclick }, name);
    },
  );
  fill("change-examples", [make("span", { className: "muted" }, "Examples:"), ...buttons]);
}

/** @param {string} id */
function offerChange(id) {
  const text = typed("change", HTMLTextAreaElement);
  const button = typed("change-button", HTMLButtonElement);
  text.oninput = () => showError("change-error", null);
  byId("change-form").onsubmit = async (event) => {
    event.preventDefault();
    if (button.ariaDisabled === "true") {
      return;
    }
    button.ariaDisabled = "true";
    showError("change-error", null);
    say("change-note", "");
    try {
      const path = runPage(id, "/changes", { wait: "true" });
      const { revision } = await (await call(path, { method: "POST", body: text.value })).json();
      // An answer can come between the two clicks of a double click. The second finds nothing to send.
      text.value = "";
      const late = "It is sent, and has no answer yet.";
      say("change-note", revision === undefined ? late : `It is in revision ${number(revision)}.`);
    } catch (error) {
      showError("change-error", error);
    }
    button.ariaDisabled = "false";
  };
}

/** A second series draws a dot at each infeasible answer. */
function openChart() {
  const paths = uPlot.paths.stepped?.({ align: 1 });
  const series = [
    { stroke: colour("accent"), width: 2, paths, points: { show: false } },
    { stroke: colour("bad"), paths: () => null, points: { show: true, fill: colour("bad") } },
  ];
  const values = (/** @type {uPlot} */ _, /** @type {number[]} */ ticks) =>
    ticks.map((tick) => number(tick));
  return plot("standing-chart", { series }, { values, space: 36 }, number);
}

/** @param {Standing["moves"][number]} move */
function moveItem({ revision, moved, added, movers }) {
  const counts = [moved && `${number(moved)} moved`, added && `${number(added)} new`];
  const title = `Revision ${number(revision)}, ${counts.filter(Boolean).join(", ")}`;
  const steps = movers.map(
    ({ variable, from, to }) => `${variable} ${number(from)} → ${number(to)}`,
  );
  const names = steps.join(", ") + (moved > movers.length ? ", …" : "");
  return make("li", {}, make("b", {}, names ? `${title}: ` : title), names);
}

/**
 * @param {Run} run
 * @param {Standing} standing
 */
function showFigures(run, { revision, resting, lagMillis, moves, rejections }) {
  const open = run.state === "RUNNING";
  const better = run.sense === "MAX" ? "Higher is better" : "Lower is better";
  say("standing-objective-name", kindOf(run.problem).objective);
  say("standing-objective", number(run.objective ?? 0));
  const plain = run.feasible ? better : "Infeasible: it breaks constraints";
  say("standing-objective-note", quality(run) ?? plain);
  say("revision", number(revision));
  say("revision-note", counted(run.variables ?? 0, "variable"));
  say("lag", lagMillis === undefined ? "–" : duration(lagMillis));
  say("search-state", !open ? "Ended" : resting ? "Resting" : "Working");
  say("search-note", !open ? "It takes no more changes" : resting ? "A change wakes it" : "");
  const none = make("li", { className: "muted" }, "Nothing has moved yet.");
  fill("moves", moves.length ? moves.map(moveItem) : [none]);
  byId("refused-panel").hidden = rejections.length === 0;
  fill(
    "refused",
    rejections.map(({ message }) => make("li", {}, sentence(message))),
  );
  byId("change-form").hidden = !open;
}

/**
 * @param {string} id
 * @returns {(run: Run) => void}
 */
export function openStanding(id) {
  offerChange(id);
  /** @type {ReturnType<typeof openChart> | undefined} */
  let chart;
  return (run) => {
    const { standing } = run;
    byId("standing").hidden = !standing;
    if (standing) {
      showFigures(run, standing);
      offerExamples(run);
      const { objectives } = standing;
      const times = objectives.map(({ at }) => at - objectives[0].at);
      const values = objectives.map(({ objective }) => objective);
      // The last answer holds on, and gets a stretch of the axis to show that.
      const end = Math.max(1000, 1.05 * times[times.length - 1]);
      chart ??= openChart();
      chart.setData([
        [...times, end],
        [...values, values[values.length - 1]],
        [...objectives.map(({ objective, feasible }) => (feasible ? null : objective)), null],
      ]);
      byId("infeasible-key").hidden = objectives.every(({ feasible }) => feasible);
      byId("standing-chart").ariaLabel = `The objective, now ${number(run.objective ?? 0)}`;
    }
  };
}
