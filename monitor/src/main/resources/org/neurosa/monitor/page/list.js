// The paged lists of runs and of rejections.

import { get, runPage } from "./api.js";
import { byId, explain, fill, make, sleep, typed, visible } from "./dom.js";
import { about, age, badge, best, number, sentence } from "./words.js";

/** @import { Rejection, Summary } from "./types.js" */

/** Where the list last stood, for the link that leads back to it. */
const LIST_QUERY = "neurosa.list";

export function listPage() {
  return `/${sessionStorage.getItem(LIST_QUERY) ?? ""}`;
}

/**
 * Keeps a part of the list's state in the address, where going back and reloading find it.
 *
 * @param {string} name
 * @param {string | number} value
 */
function keepInAddress(name, value) {
  const address = new URL(location.href);
  if (value) {
    address.searchParams.set(name, `${value}`);
  } else {
    address.searchParams.delete(name);
  }
  if (address.search !== location.search) {
    history.replaceState(history.state, "", address);
  }
  sessionStorage.setItem(LIST_QUERY, address.search);
}

/** @param {string} name */
function fromAddress(name) {
  return new URLSearchParams(location.search).get(name) ?? "";
}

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
  let offset = Number(fromAddress(name).match(/^\d{1,9}$/) ?? 0);
  let latest = 0;
  const range = make("span", {});
  const previous = make("button", { onclick: () => turnTo(offset - limit) }, "Previous");
  const next = make("button", { onclick: () => turnTo(offset + limit) }, "Next");
  const pager = byId(`${name}-pager`);
  pager.append(range, previous, next);

  /** @param {number} first */
  async function turnTo(first) {
    offset = Math.max(0, first);
    keepInAddress(name, offset);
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
  const objective = best(run) || "–";
  return make(
    "tr",
    {},
    make("td", {}, link, make("small", {}, run.message ? sentence(run.message) : about(run))),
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
  search.value = fromAddress("search");

  /** @param {{runs: Summary[]}} page */
  function showRuns({ runs }) {
    fill("runs-rows", runs.map(runRow));
    byId("runs").hidden = runs.length === 0;
    if (runs.length > 0) {
      byId("runs-empty").hidden = true;
    } else if (search.value) {
      explain("runs-empty", "No run matches", `No run’s id or file contains “${search.value}”.`);
    } else {
      explain("runs-empty", "No runs yet", "Drop a problem file on this page to start one.");
    }
  }

  /** @param {{rejections: Rejection[]}} page */
  function showRejections({ rejections }) {
    fill("rejections-rows", rejections.map(rejectionRow));
    byId("rejections").hidden = rejections.length === 0;
  }

  const found = () => ({ search: search.value.trim() });
  const accepted = () => ({ ...found(), state: "QUEUED,RUNNING,FINISHED,FAILED" });
  const restarts = [
    followPages("runs", 15, accepted, showRuns),
    followPages("rejections", 5, () => ({ ...found(), changes: "false" }), showRejections),
  ];
  search.oninput = () => {
    keepInAddress("search", search.value);
    restarts.forEach((restart) => restart());
  };
}
