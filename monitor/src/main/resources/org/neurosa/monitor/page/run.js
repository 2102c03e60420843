// The page of one run: follows its events, and offers what can be done with it.

import { call, causeOf, events, runPage, statusOf } from "./api.js";
import { openCharts } from "./charts.js";
import { byId, explain, fill, make, say, sleep, typed, visible } from "./dom.js";
import { openDrawing } from "./drawing.js";
import { showFigures } from "./figures.js";
import { startRunOnSubmit } from "./submit.js";
import { about, badge, duration, number, sentence } from "./words.js";

/** @import { Run } from "./types.js" */

/** A long run of a huge problem sends a snapshot about once a minute. */
const SILENCE_MILLIS = 120_000;

/** @param {Run} run */
function isOpen(run) {
  return run.state === "QUEUED" || run.state === "RUNNING";
}

/** @param {Run} run */
function showNotices(run) {
  const notices = run.warnings.map((warning) => ["warn", `Warning: ${warning}`]);
  if (run.message) {
    notices.unshift(["bad", sentence(run.message)]);
  } else if (run.silentMillis && run.silentMillis > SILENCE_MILLIS) {
    notices.unshift(["warn", `This run has sent no news for ${duration(run.silentMillis, 1)}.`]);
  } else if (run.recovering) {
    notices.unshift(["live", "The job restarted, and is repeating its last rounds of this run."]);
  }
  byId("run-notices").hidden = notices.length === 0;
  fill(
    "run-notices",
    notices.map(([tone, text]) => make("p", { className: `notice ${tone}` }, text)),
  );
}

/** @param {Run} run */
function showHeading(run) {
  const solved = run.objective !== undefined;
  const best = run.objective === undefined ? "" : `${number(run.objective)} · `;
  document.title = `${best}${run.id} · NeuroSA`;
  fill("run-state", [badge(run)]);
  say("run-about", about(run));
  const cancelHadFocus = document.activeElement === byId("cancel");
  byId("cancel").hidden = !isOpen(run);
  byId("download-json").hidden = !solved;
  byId("download-csv").hidden = byId("continue").hidden = !solved || isOpen(run);
  if (cancelHadFocus && !isOpen(run)) {
    byId("download-json").focus();
  }
  byId("panels").hidden = !solved;
  if (solved) {
    byId("run-empty").hidden = true;
  } else if (isOpen(run)) {
    explain("run-empty", "Waiting for the first answer", "The job has yet to start on this run.");
  } else {
    explain("run-empty", "There is no solution", "Fix the cause above and start the run again.");
  }
}

/**
 * @param {string} id of the button
 * @param {() => Promise<void>} action
 */
function offer(id, action) {
  byId(id).onclick = () => {
    say("action-error", "");
    action().catch((error) => say("action-error", causeOf(error)));
  };
}

/** @param {string} id */
function offerActions(id) {
  const path = runPage(id);
  offer("cancel", async () => {
    await call(path, { method: "DELETE" });
    byId("cancel").textContent = "Cancelling…";
  });
  for (const format of ["json", "csv"]) {
    offer(`download-${format}`, async () => {
      const response = await call(`${path}/solution?format=${format}`);
      const href = URL.createObjectURL(await response.blob());
      make("a", { href, download: `${id}.${format}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    });
  }
  const dialog = typed("continue-dialog", HTMLDialogElement);
  byId("continue").onclick = () => dialog.showModal();
  byId("continue-close").onclick = () => dialog.close();
  const form = typed("continue-form", HTMLFormElement);
  startRunOnSubmit(form, "continue", `${path}/continue`, (request) => request);
}

/** @param {string} id */
export async function openRun(id) {
  byId("run").hidden = false;
  say("run-id", id);
  document.title = `${id} · NeuroSA`;
  offerActions(id);
  const views = [showHeading, showNotices, showFigures, openDrawing(id), openCharts()];

  // Every event holds the whole view, so a new connection needs nothing from the last one.
  for (; ; await sleep(1000).then(visible)) {
    try {
      for await (const run of events(`${runPage(id)}/events`)) {
        views.forEach((show) => show(run));
        if (run.state === "FINISHED" || run.state === "FAILED") {
          return;
        }
        // A browser has about six connections to a host, so a hidden tab gives its own back.
        if (document.hidden || !isOpen(run)) {
          break;
        }
      }
    } catch (error) {
      if (statusOf(error) === 404) {
        byId("panels").hidden = true;
        explain("run-empty", "No such run", "Check the address, or find it among all runs.");
      } else if (statusOf(error) && byId("panels").hidden) {
        explain("run-empty", "Loading the run…", causeOf(error));
      }
    }
  }
}
