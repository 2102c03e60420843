// The page of one run: follows its events, and offers what can be done with it.

import { call, causeOf, events, runPage, statusOf } from "./api.js";
import { offerCancel } from "./cancel.js";
import { openCharts } from "./charts.js";
import { openChosen } from "./chosen.js";
import { connection, onConnectionChange, showError } from "./connection.js";
import { byId, explain, fill, make, say, sleep, typed, visible } from "./dom.js";
import { openDrawing } from "./drawing.js";
import { showFigures } from "./figures.js";
import { listPage } from "./list.js";
import { openReading } from "./reading.js";
import { openStanding } from "./standing.js";
import { startRunOnSubmit } from "./submit.js";
import { about, badge, best, broken, duration, sentence } from "./words.js";

/** @import { Run } from "./types.js" */

/** A long run of a huge problem sends a snapshot about once a minute. */
const SILENCE_MILLIS = 120_000;

/** @param {Run} run */
function isOpen(run) {
  return run.state === "QUEUED" || run.state === "RUNNING";
}

/**
 * @param {Run} run
 * @param {string[]} readingWarnings which the result repeats, once there is one
 */
function showNotices(run, readingWarnings) {
  const warnings = new Set([...readingWarnings, ...run.warnings]);
  const notices = [...warnings].map((warning) => ["warn", `Warning: ${warning}`]);
  if (run.status === "INFEASIBLE") {
    const rows = run.conflict
      ? `These cannot hold together: ${run.conflict.join(", ")}.`
      : `The nearest one breaks ${run.violations?.map(broken).join(", ") ?? "constraints"}.`;
    notices.unshift(["bad", `It is proven that no answer is feasible. ${rows}`]);
  } else if (run.status === "UNBOUNDED") {
    const text = "The objective improves without end. Look for a missing bound or row.";
    notices.unshift(["bad", text]);
  } else if (run.violations) {
    const worst = run.violations.map(broken).join(", ");
    const text = `The best answer is infeasible. Its worst broken constraints: ${worst}.`;
    const advice = isOpen(run) ? "" : ": allow more time";
    notices.unshift(["bad", `${text} A feasible one may still exist${advice}.`]);
  } else if (run.feasible === false) {
    notices.unshift(["warn", "No answer so far keeps every constraint."]);
  }
  // During an outage the banner says what is going on, and older news would contradict it.
  const current = connection() === "READY";
  if (run.message) {
    notices.unshift(["bad", sentence(run.message)]);
  } else if (current && run.silentMillis && run.silentMillis > SILENCE_MILLIS) {
    notices.unshift(["warn", `This run has sent no news for ${duration(run.silentMillis, 1)}.`]);
  } else if (current && run.recovering) {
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
  document.title = [best(run), run.id, "NeuroSA"].filter(Boolean).join(" · ");
  const paused = run.state === "RUNNING" && connection() === "NO_JOB";
  fill("run-state", [paused ? make("span", { className: "badge warn" }, "Paused") : badge(run)]);
  const parent = run.start?.parent;
  byId("run-parent").hidden = !parent;
  if (parent) {
    fill("run-parent-link", [make("a", { href: runPage(parent) }, parent)]);
  }
  say("run-about", about(run));
  const cancelHadFocus = document.activeElement === byId("cancel");
  byId("cancel").hidden = !isOpen(run);
  byId("download-json").hidden = !solved;
  byId("download-csv").hidden = !solved || (isOpen(run) && !run.standing);
  byId("continue").hidden = !solved || isOpen(run) || !!run.standing;
  if (cancelHadFocus && !isOpen(run)) {
    byId("download-json").focus();
  }
  byId("panels").hidden = !solved || !!run.standing;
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
    showError("action-error", null);
    action().catch((error) => showError("action-error", error));
  };
}

/** @param {string} id */
function offerActions(id) {
  for (const format of ["json", "csv"]) {
    offer(`download-${format}`, async () => {
      const response = await call(runPage(id, "/solution", { format }));
      const href = URL.createObjectURL(await response.blob());
      make("a", { href, download: `${id}.${format}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    });
  }
  const dialog = typed("continue-dialog", HTMLDialogElement);
  byId("continue").onclick = () => dialog.showModal();
  byId("continue-close").onclick = () => dialog.close();
  const form = typed("continue-form", HTMLFormElement);
  startRunOnSubmit(form, "continue", runPage(id, "/continue"), (request) => request);
}

/** @param {string} id */
export async function openRun(id) {
  byId("run").hidden = false;
  say("run-id", id);
  document.title = `${id} · NeuroSA`;
  offerActions(id);
  typed("back", HTMLAnchorElement).href = listPage();

  /** @type {Run | undefined} */
  let latest;
  /** @type {string[]} */
  let readingWarnings = [];
  const followCancel = offerCancel(id);
  const fetchReading = openReading(id, ({ summary, warnings }) => {
    say("run-reading", sentence(summary));
    readingWarnings = warnings;
    showLatest();
  });
  const panels = [showFigures, openDrawing(id), openCharts()];
  /** @type {((run: Run) => void)[]} */
  const views = [
    showHeading,
    (run) => showNotices(run, readingWarnings),
    (run) => followCancel(isOpen(run)),
    (run) => run.state !== "REJECTED" && fetchReading(),
    openStanding(id),
    openChosen(id),
    (run) => run.standing || panels.forEach((show) => show(run)),
  ];
  function showLatest() {
    views.forEach((show) => latest && show(latest));
  }
  onConnectionChange(showLatest);

  // Every event holds the whole view, so a new connection needs nothing from the last one.
  for (; ; await sleep(1000).then(visible)) {
    try {
      for await (const run of events(runPage(id, "/events"))) {
        latest = run;
        showLatest();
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
        latest = undefined;
        byId("panels").hidden = true;
        explain("run-empty", "No such run", "Check the address, or find it among all runs.");
      } else if (statusOf(error) && byId("panels").hidden && byId("standing").hidden) {
        explain("run-empty", "Loading the run…", causeOf(error));
      }
    }
  }
}
