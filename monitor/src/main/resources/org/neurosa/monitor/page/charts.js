// The charts of a run.

import uPlot from "/assets/uPlot.esm.js";
import { byId, typed } from "./dom.js";
import { colour, plot } from "./plot.js";
import { counted, duration, number, percent } from "./words.js";

/** @import { Run } from "./types.js" */

const LATEST_GAINS = 5;
const PE_COLOURS = ["accent", "heat", "teal", "violet"];

/** @param {Run} run */
function endOf(run) {
  return Math.max(1, run.progress?.elapsedMillis ?? 0);
}

/** @type {uPlot.Range.Function} */
function padded(_, low, high) {
  const margin = (high - low) * 0.08 || Math.abs(high) * 0.001 || 1;
  return [low - margin, high + margin];
}

/**
 * Returns whether the target can share a scale with the values and leave them a third of it.
 *
 * @param {number} target
 * @param {number[]} values
 */
function isNear(target, values) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const reach = 2 * (high - low) || Infinity;
  return target >= low - reach && target <= high + reach;
}

/**
 * Returns the value that holds at a time.
 *
 * @param {Run["gains"]} steps
 * @param {number} time
 */
function valueAt(steps, time) {
  return steps.findLast(({ millis }) => millis <= time)?.objective ?? null;
}

/** @returns {(run: Run) => void} */
function objectiveChart() {
  const late = typed("late", HTMLInputElement);
  /** @type {number | undefined} */
  let target;
  /** Points to a target that is off the scale. */
  let arrow = "";
  let whole = true;

  /** @param {uPlot} chart */
  function nameTarget(chart) {
    if (target !== undefined) {
      const { ctx, bbox } = chart;
      const gap = 4 * devicePixelRatio;
      ctx.save();
      ctx.fillStyle = colour("good")();
      ctx.textAlign = "left";
      ctx.textBaseline = "bottom";
      const edge = arrow === " ↑" ? bbox.top + 4 * gap : bbox.top + bbox.height - gap;
      const y = arrow ? edge : chart.valToPos(target, "y", true) - gap;
      ctx.fillText(`Target ${number(target)}${arrow}`, bbox.left + 2 * gap, y);
      ctx.restore();
    }
  }

  const points = { show: false };
  const paths = uPlot.paths.stepped?.({ align: 1 });
  const series = [
    { stroke: colour("accent"), width: 2, paths, points },
    { stroke: colour("good"), width: 1.5, dash: [6, 5], points },
    { stroke: colour("violet"), width: 2, paths, points },
  ];
  const chart = plot(
    "objective-chart",
    { series, scales: { y: { range: padded } }, hooks: { draw: [nameTarget] } },
    {
      values: (_, ticks) => ticks.map((tick) => (whole && tick % 1 ? null : number(tick))),
      space: 36,
    },
    number,
  );

  return function show(run) {
    late.onchange = () => show(run);
    target = run.limits.target;
    whole = [...run.gains, ...run.bounds].every((gain) => Number.isInteger(gain.objective));
    const gains = late.checked ? run.gains.slice(-LATEST_GAINS) : run.gains;
    const start = late.checked && gains[0].millis < endOf(run) ? gains[0].millis : 0;
    const moments = [...gains, ...run.bounds].map(({ millis }) => Math.max(start, millis));
    const times = [...new Set([...moments, endOf(run)])].sort((a, b) => a - b);
    const values = gains.map((gain) => gain.objective);
    arrow = target === undefined || isNear(target, values) ? "" : target > values[0] ? " ↑" : " ↓";
    chart.pauses = run.pauses;
    const lines = [
      times.map((time) => valueAt(gains, time)),
      times.map(() => (arrow ? null : (target ?? null))),
      times.map((time) => valueAt(run.bounds, time)),
    ];
    chart.setData([times, ...lines], false);
    byId("bound-key").hidden = run.bounds.length === 0;
    chart.setScale("x", { min: start, max: endOf(run) });
    const best = number(run.objective ?? 0);
    const far = arrow ? `. The target, ${number(target ?? 0)}, is off the scale` : "";
    const bound = run.bound === undefined ? "" : `. The bound is ${number(run.bound, 8)}`;
    const text = `The best is ${best} after ${duration(endOf(run))}${bound}${far}`;
    byId("objective-chart").ariaLabel = text;
  };
}

/**
 * @param {string} id
 * @param {"temperature" | "firingRate"} field
 * @param {string} tone
 * @param {(value: number) => string} name
 * @returns {(run: Run) => void}
 */
function activityChart(id, field, tone, name) {
  /** @type {uPlot.Series} */
  const line = {
    stroke: colour(tone),
    fill: colour(tone, "1c"),
    width: 1.5,
    points: { show: (chart) => chart.data[0].length === 1, size: 6 },
  };
  const chart = plot(
    id,
    { series: [line], scales: { y: { range: (_, __, high) => [0, high * 1.08 || 1] } } },
    { values: (_, ticks) => ticks.map(name) },
    name,
  );
  return (run) => {
    const values = run.activity.map((sample) => sample[field]);
    // A point without a value breaks the line.
    const points = [
      ...run.activity.map(({ millis }, i) => ({ millis, value: values[i] })),
      ...run.pauses.map((pause) => ({
        millis: (pause.fromMillis + pause.toMillis) / 2,
        value: null,
      })),
    ].sort((a, b) => a.millis - b.millis);
    chart.pauses = run.pauses;
    chart.setData([points.map(({ millis }) => millis), points.map(({ value }) => value)], false);
    chart.setScale("x", { min: 0, max: endOf(run) });
    byId(id).ariaLabel = `The latest value is ${name(values.at(-1) ?? 0)}`;
  };
}

/**
 * Each PE has a band, in which a spike's height is its neuron.
 *
 * @param {Run} run
 * @returns {(run: Run) => void}
 */
function rasterChart(run) {
  const bands = () => Math.max(1, run.contributions.length);

  /** @param {uPlot} chart */
  function drawSpikes(chart) {
    const { ctx, bbox } = chart;
    const dot = 1.5 * devicePixelRatio;
    const height = bbox.height / bands();
    ctx.save();
    ctx.fillStyle = colour("muted", "14")();
    for (let pe = 0; pe < bands(); pe += 2) {
      ctx.fillRect(bbox.left, bbox.top + pe * height, bbox.width, height);
    }
    const colours = PE_COLOURS.map((name) => colour(name)());
    for (const { millis, pe, neurons } of run.raster) {
      ctx.fillStyle = colours[pe % colours.length];
      const x = chart.valToPos(millis, "x", true);
      for (const neuron of neurons) {
        const place = 0.08 + (0.84 * (neuron + 0.5)) / (run.variables ?? 1);
        ctx.fillRect(x - dot, bbox.top + (pe + place) * height - dot / 2, 2 * dot, dot);
      }
    }
    ctx.restore();
  }

  const chart = plot(
    "raster-chart",
    {
      series: [{ points: { show: false } }],
      scales: { y: { dir: -1, range: () => [0, bands()] } },
      hooks: { draw: [drawSpikes] },
    },
    {
      grid: { show: false },
      splits: () => {
        const step = Math.ceil(bands() / 6);
        return Array.from({ length: Math.ceil(bands() / step) }, (_, i) => i * step + 0.5);
      },
      values: (_, ticks) => ticks.map((tick) => `PE ${Math.floor(tick)}`),
    },
  );
  return (latest) => {
    run = latest;
    const first = run.raster.at(0)?.millis ?? 0;
    const start = first < endOf(run) / 10 || first >= endOf(run) ? 0 : first;
    // The margin keeps the first and last spikes off the frame.
    const margin = (endOf(run) - start) / 100;
    chart.pauses = run.pauses;
    chart.setData([[start - margin, endOf(run) + margin], Array(2).fill(0)]);
    const spikes = run.raster.reduce((sum, burst) => sum + burst.neurons.length, 0);
    byId("raster-chart").ariaLabel = `${counted(spikes, "spike")} since ${duration(start)}`;
  };
}

/** Returns a function that shows a run. It makes each chart once its panel has a size. */
export function openCharts() {
  /** @type {((run: Run) => void) | undefined} */
  let objective;
  /** @type {((run: Run) => void)[] | undefined} */
  let network;
  return (/** @type {Run} */ run) => {
    if (run.objective === undefined) {
      return;
    }
    // Only feasible answers are charted, and a chart must be visible to find its size.
    byId("objective-panel").hidden = !run.feasible;
    if (run.feasible) {
      objective ??= objectiveChart();
      objective(run);
    }
    for (const panel of document.querySelectorAll(".network")) {
      panel.toggleAttribute("hidden", run.activity.length === 0);
    }
    if (run.activity.length > 0) {
      network ??= [
        activityChart("temperature-chart", "temperature", "heat", (value) => number(value, 3)),
        activityChart("firing-chart", "firingRate", "teal", percent),
        rasterChart(run),
      ];
      network.forEach((show) => show(run));
    }
  };
}
