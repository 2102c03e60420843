// Draws `report`. Its words may be a user's, so they reach the page only as text or on a canvas.
"use strict";

// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444"];

function add(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

function tick(value) {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(7));
  return size >= 1e6 || (size > 0 && size < 1e-3)
    ? rounded.toExponential().replace("+", "")
    : String(rounded);
}

function axis(name, log, nameGap) {
  return {
    type: log ? "log" : "value",
    scale: true,
    name,
    nameGap,
    nameLocation: "middle",
    axisLine: { onZero: false },
    axisLabel: { formatter: tick },
  };
}

function categoryAxis(names) {
  const axisLabel = names.length > 9 ? { rotate: 50 } : { width: 110, lineHeight: 15, overflow: "break" };
  return {
    type: "category",
    data: names,
    axisLine: { onZero: false },
    axisLabel: { interval: names.length > 90 ? "auto" : 0, ...axisLabel },
  };
}

function marks({ mark, name, points }, index) {
  const line = { name, type: "line", data: points, showSymbol: false, symbol: "none" };
  switch (mark) {
    case "DOTS": {
      const symbolSize = points.length > 500 ? 3 : 8;
      const symbol = points.length > 500 || index % 2 === 0 ? "circle" : "diamond";
      return [{ name, type: "scatter", data: points, symbol, symbolSize, progressive: 0 }];
    }
    case "PATH": {
      const shade = (i) => `hsl(205, 85%, ${85 - (70 * i) / points.length}%)`;
      const data = points.map((value, i) => ({ value, itemStyle: { color: shade(i) } }));
      return [
        { ...line, lineStyle: { width: 1, color: "#b8c2cc" } },
        { name, type: "scatter", data, symbolSize: 6, z: 3 },
      ];
    }
    default: {
      const lineStyle = { width: 1.2, type: mark === "DASHES" ? "dashed" : "solid" };
      return [{ ...line, lineStyle, step: mark === "STEPS" && "end" }];
    }
  }
}

function boxes(groups) {
  const dots = groups.flatMap((group, i) => group.values.map((value) => [i, value]));
  return [
    { type: "boxplot", data: groups.map((group) => group.quartiles), itemStyle: { color: "#e3f0f8" } },
    { type: "scatter", data: dots, symbolSize: 6, z: 3, itemStyle: { color: COLOURS[1], opacity: 0.55 } },
  ];
}

function draw(chart) {
  const figure = add(document.querySelector("main"), "figure");
  figure.classList.toggle("wide", chart.categories?.length > 8);
  add(figure, "h2", chart.title);
  add(figure, "p", chart.caption);
  const plot = add(figure, "div");
  plot.className = "plot";
  plot.setAttribute("role", "img");
  plot.setAttribute("aria-label", chart.title);
  const names = new Set(chart.series.map((series) => series.name));
  const option = {
    animation: false,
    color: COLOURS,
    grid: { left: 50, right: 24, top: 34, bottom: 30, containLabel: true },
    legend: { show: names.size > 1, type: "scroll", itemWidth: 14 },
    tooltip: { renderMode: "richText" },
    dataZoom: [{ type: "inside", filterMode: "none", zoomOnMouseWheel: "shift" }],
    xAxis: chart.categories ? categoryAxis(chart.categories) : axis(chart.xName, chart.logX, 28),
    yAxis: axis(chart.yName, chart.logY, 58),
    series: chart.boxes ? boxes(chart.boxes) : chart.series.flatMap(marks),
  };
  return { plot, option };
}

document.title = report.title;
add(document.querySelector("header"), "h1", report.title);
report.paragraphs.forEach((text, i) => add(document.querySelector(i ? "footer" : "header"), "p", text));
// A plot's width is known only once all figures are in the grid.
for (const { plot, option } of report.charts.map(draw)) {
  const instance = echarts.init(plot);
  instance.setOption(option);
  addEventListener("resize", () => instance.resize());
}
