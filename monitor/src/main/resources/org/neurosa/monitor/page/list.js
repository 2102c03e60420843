// The paged lists of runs and of rejections.

import { get, runPage } from "./api.js";
import { byId, explain, fill, make, sleep, typed, visible } from "./dom.js";
import { about, age, badge, number, sentence } from "./words.js";

/** @import { Rejection, Summary } from "./types.js" */

/**
 * Keeps one page of a list fresh.
 *
 * @param {"runs" | "rejections"} name of the list in the API and on the page
 * @param {number} limit
 * @param {() => Record<string, string>} filter
 * @param {(page: any) => void} show
 * @returns a function that goes back to the first page
 */
function followPages(name, limit, filter, show) {
  let offset = 0;
  let latest = 0;
  const range = make("span", {});
  const previous = make("button", { onclick: () => turnTo(offset - limit) }, "Previous");
  const next = make("button", { onclick: () => turnTo(offset + limit) }, "Next");
  const pager = byId(`${name}-pager`);
  pager.append(range, previous, next);

  /** @param {number} first */
  async function turnTo(first) {
    offset = Math.max(0, first);
    const ticket = ++latest;
    const query = new URLSearchParams({ ...filter(), offset: `${offset}`, limit: `${limit}` });
    // The connection banner reports a failure, and the next turn tries again.
    const page = await get(`/${name}?${query}`).catch(() => null);
    if (!page || ticket !== latest) {
      return;
    }
    if (offset > 0 && offset >= page.total) {
      return turnTo(0);
    }
    const last = Math.min(offset + limit, page.total);
    range.textContent = `${number(offset + 1)}–${number(last)} of ${number(page.total)}`;
    previous.disabled = offset === 0;
    next.disabled = last === page.total;
    pager.hidden = page.total <= limit;
    show(page);
  }

  (async () => {
    for (; ; await sleep(1500).then(visible)) {
      await turnTo(offset);
    }
  })();
  return () => turnTo(0);
}

/** @param {Summary} run */
function runRow(run) {
  const link = make("a", { href: runPage(run.id) }, run.id);
  const objective = run.objective === undefined ? "–" : number(run.objective);
  return make(
    "tr",
    {},
    make("td", {}, link, make("small", {}, sentence(run.message ?? about(run)))),
    make("td", {}, badge(run)),
    make("td", { className: "number" }, objective),
    make("td", { className: "number" }, age(run.submittedAt)),
  );
}

/** @param {Rejection} rejection */
function rejectionRow({ id, message, rejectedAt }) {
  const name = make("span", {}, id ?? "A request without an id");
  return make("li", {}, name, age(rejectedAt), make("p", {}, sentence(message)));
}

export function openList() {
  byId("list").hidden = false;
  document.title = "Runs · NeuroSA";
  const search = typed("search", HTMLInputElement);

  /** @param {{runs: Summary[]}} page */
  function showRuns({ runs }) {
    fill("runs-rows", runs.map(runRow));
    byId("runs").hidden = runs.length === 0;
    search.hidden = runs.length === 0 && !search.value;
    if (runs.length > 0) {
      byId("runs-empty").hidden = true;
    } else if (search.value) {
      explain("runs-empty", "No run matches", `No id contains “${search.value}”.`);
    } else {
      explain("runs-empty", "No runs yet", "Drop a problem file on this page to start one.");
    }
  }

  /** @param {{rejections: Rejection[]}} page */
  function showRejections({ rejections }) {
    fill("rejections-rows", rejections.map(rejectionRow));
    byId("rejections").hidden = rejections.length === 0;
  }

  const filter = () => ({ state: "QUEUED,RUNNING,FINISHED,FAILED", search: search.value.trim() });
  search.oninput = followPages("runs", 15, filter, showRuns);
  followPages("rejections", 5, () => ({}), showRejections);
}
