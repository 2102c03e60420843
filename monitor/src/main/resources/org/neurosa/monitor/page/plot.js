// What every chart shares: the page's colours, a time axis, a readout and a size that follows.

import uPlot from "/assets/uPlot.esm.js";
import { byId, make } from "./dom.js";
import { duration } from "./words.js";

/** @import { Run } from "./types.js" */

const FONT = "12px system-ui, sans-serif";
const SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800];
const HOURS = [1, 2, 3, 6, 12, 24, 48, 168, 720, 8760];
const TIME_STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...SECONDS.map((seconds) => seconds * 1000),
  ...HOURS.map((hours) => hours * 3_600_000),
];

/**
 * Returns a colour of the style sheet, looked up at each drawing so that it follows dark mode.
 *
 * @param {string} name
 * @param {string} [alpha] two hexadecimal digits
 */
export function colour(name, alpha = "") {
  return () => getComputedStyle(document.body).getPropertyValue(`--${name}`) + alpha;
}

/**
 * @param {uPlot.Axis} axis
 * @returns {uPlot.Axis}
 */
function styled(axis) {
  const grid = { stroke: colour("line"), width: 1 };
  return { font: FONT, stroke: colour("muted"), grid, ticks: { show: false }, ...axis };
}

/**
 * @param {uPlot} chart
 * @param {(string | null)[] | null} labels
 */
function fitLabels(chart, labels) {
  chart.ctx.save();
  chart.ctx.font = FONT;
  const widths = (labels ?? []).map((label) => chart.ctx.measureText(label ?? "").width);
  chart.ctx.restore();
  return Math.ceil(Math.max(30, ...widths)) + 10;
}

/**
 * Shades the times in which the run made no progress.
 *
 * @param {uPlot} chart
 * @param {Run["pauses"]} pauses
 */
function drawPauses(chart, pauses) {
  const { ctx, bbox } = chart;
  const name = "No progress";
  ctx.save();
  ctx.font = FONT.replace(/^\d+/, (size) => `${Number(size) * devicePixelRatio}`);
  ctx.textAlign = "center";
  for (const { fromMillis, toMillis } of pauses) {
    const left = Math.max(bbox.left, chart.valToPos(fromMillis, "x", true));
    const width = Math.max(0, chart.valToPos(toMillis, "x", true) - left);
    ctx.fillStyle = colour("warn", "22")();
    ctx.fillRect(left, bbox.top, width, bbox.height);
    if (width > ctx.measureText(name).width) {
      ctx.fillStyle = colour("warn")();
      ctx.fillText(name, left + width / 2, bbox.top + bbox.height / 2);
    }
  }
  ctx.restore();
}

/**
 * Draws a chart over the run's time into an element, which must be visible.
 *
 * @param {string} id
 * @param {Pick<uPlot.Options, "scales" | "hooks"> & {series: uPlot.Series[]}} options
 * @param {uPlot.Axis} valueAxis
 * @param {(value: number) => string} [readoutOf] names the value under the pointer
 */
export function plot(id, options, valueAxis, readoutOf) {
  const box = byId(id);
  const size = () => ({ width: box.clientWidth, height: box.clientHeight });
  const readout = make("span", { className: "readout", hidden: true });
  /** @param {uPlot} chart */
  function showReadout({ cursor: { idx }, data }) {
    const value = idx == null ? null : data[1][idx];
    readout.hidden = value == null;
    if (idx != null && value != null && readoutOf) {
      readout.textContent = `${readoutOf(value)} at ${duration(data[0][idx])}`;
    }
  }
  const timeAxis = styled({
    size: 24,
    space: 80,
    incrs: TIME_STEPS,
    values: (_, times) => times.map((time) => (time ? duration(time) : "0")),
  });
  const chart = new uPlot(
    {
      ...size(),
      padding: [10, 24, 0, 0],
      legend: { show: false },
      cursor: { show: !!readoutOf, y: false, drag: { x: false, y: false } },
      scales: { ...options.scales, x: { time: false, ...options.scales?.x } },
      series: [{}, ...options.series],
      axes: [timeAxis, styled({ size: fitLabels, ...valueAxis })],
      hooks: { ...options.hooks, setCursor: [showReadout] },
    },
    [[], ...options.series.map(() => [])],
    box,
  );
  const shaded = Object.assign(chart, { pauses: /** @type {Run["pauses"]} */ ([]) });
  (chart.hooks.drawAxes ??= []).push(() => drawPauses(chart, shaded.pauses));
  box.append(readout);
  new ResizeObserver(() => box.clientWidth && chart.setSize(size())).observe(box);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => chart.redraw());
  return shaded;
}
