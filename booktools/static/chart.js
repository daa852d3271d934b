// Draws a calculator's picture as SVG. Its limits and curves come from the calculator's formulas.
window.vkChart = (() => {
  "use strict";

  const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [340, 225, 48, 318, 24, 185];
  const COLOURS = ["blue", "red", "green", "orange", "purple", "sky", "ink"];
  const SAMPLES = 400;

  function node(tag, attributes, text = "") {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    made.textContent = text;
    return made;
  }

  // At most six round values from low to high.
  function ticks(low, high, log) {
    if (log && high > 10 * low) {
      const powers = ticks(Math.log10(low), Math.log10(high), false).filter(Number.isInteger);
      return powers.map((power) => 10 ** power);
    }
    const power = 10 ** Math.floor(Math.log10((high - low) / 5.5));
    const step = power * [1, 2, 5, 10].find((factor) => (high - low) / (factor * power) <= 5.5);
    const first = Math.ceil(low / step - 1e-9);
    const count = Math.floor(high / step + 1e-9) - first + 1;
    return Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(12)));
  }

  const tickText = (value) => {
    const size = Math.abs(value);
    const far = size >= 1e5 || (size && size < 1e-3);
    return (far ? Number(value.toPrecision(6)).toExponential() : String(value)).replace("-", "−");
  };

  // From a value in SI to the picture's coordinate.
  function placing({ log }, low, high, from, to) {
    const t = log ? Math.log : (value) => value;
    return (value) => from + ((to - from) * (t(value) - t(low))) / (t(high) - t(low));
  }

  function pathData([point, first, last], toX, toY, log) {
    const near = (value) => Math.max(-5e3, Math.min(5e3, value)).toFixed(1);
    const at = (value) => {
      const [x, y] = point(value);
      return Number.isFinite(toX(x) + toY(y)) ? `${near(toX(x))} ${near(toY(y))}` : "";
    };
    if (first === undefined) return at() && `M${at()}h0`;
    const spread = log && first > 0 && last > 0;
    let [d, penDown] = ["", false];
    for (let share = 0; share <= 1 + 1e-9; share += 1 / SAMPLES) {
      const place = at(spread ? first * (last / first) ** share : first + (last - first) * share);
      if (place) d += (penDown ? "L" : "M") + place;
      penDown = place !== "";
    }
    return d;
  }

  // Fills `holder`, and returns the function that draws an outcome, or nothing for null.
  return (holder, { axes, lines }) => {
    const labels = [...new Set(lines.map(([label]) => label))];
    const colour = (label) => `var(--vk-${COLOURS[labels.indexOf(label) % COLOURS.length]})`;
    const [xTitle, yTitle] = axes.map(({ label, unit }) => (unit ? `${label}, ${unit}` : label));
    const svg = node("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "aria-hidden": true });
    const grid = node("g", {});
    const box = [LEFT - 5, TOP - 5, RIGHT - LEFT + 10, BOTTOM - TOP + 10];
    const [x, y, width, height] = box;
    const plot = node("svg", { x, y, width, height, viewBox: box.join(" "), class: "vk-plot" });
    const paths = lines.map(([label, dashed]) =>
      node("path", { stroke: colour(label), "stroke-dasharray": dashed ? "6 5" : "none" }),
    );
    plot.append(...paths);
    svg.append(
      grid,
      plot,
      node("text", { x: 2, y: 13 }, yTitle),
      node("text", { x: (LEFT + RIGHT) / 2, y: HEIGHT - 5, "text-anchor": "middle" }, xTitle),
    );
    const legend = document.createElement("p");
    const keys = new Map();
    for (const label of labels.filter(Boolean)) {
      const [entry, key] = ["span", "i"].map((tag) => document.createElement(tag));
      key.style.color = colour(label);
      entry.append(key, label);
      legend.append(entry);
      keys.set(label, key);
    }
    holder.append(svg, legend);

    let gridFor;
    function drawGrid([x0, x1, y0, y1], toX, toY) {
      const [{ scale: xUnit, log: xLog }, { scale: yUnit, log: yLog }] = axes;
      for (const tick of ticks(x0 / xUnit, x1 / xUnit, xLog)) {
        const x = toX(tick * xUnit);
        const label = node("text", { x, y: BOTTOM + 17, "text-anchor": "middle" }, tickText(tick));
        grid.append(node("line", { x1: x, x2: x, y1: TOP, y2: BOTTOM }), label);
      }
      for (const tick of ticks(y0 / yUnit, y1 / yUnit, yLog)) {
        const y = toY(tick * yUnit);
        const label = node("text", { x: LEFT - 6, y: y + 4, "text-anchor": "end" }, tickText(tick));
        grid.append(node("line", { x1: LEFT, x2: RIGHT, y1: y, y2: y }), label);
      }
    }

    return (outcome) => {
      const limits = outcome?.limits ?? [];
      const [x0, x1, y0, y1] = limits;
      const toX = placing(axes[0], x0, x1, LEFT, RIGHT);
      const toY = placing(axes[1], y0, y1, BOTTOM, TOP);
      const drawable = x0 < x1 && y0 < y1 && Number.isFinite(toX(x1) + toY(y1) + toX(x0) + toY(y0));
      if (String(limits) !== gridFor) {
        gridFor = String(limits);
        grid.replaceChildren();
        if (drawable) drawGrid(limits, toX, toY);
      }
      if (!drawable) return paths.forEach((path) => path.setAttribute("d", ""));
      outcome.curves.forEach((curve, i) => {
        const [label, dashed] = lines[i];
        const dot = curve.length === 1;
        paths[i].setAttribute("d", pathData(curve, toX, toY, axes[0].log));
        paths[i].setAttribute("stroke-width", dot ? 9 : 2);
        const key = keys.get(label);
        if (key) key.className ||= dot ? "vk-dot" : dashed ? "vk-dashed" : "vk-solid";
      });
    };
  };
})();
