// Drives the calculators. It holds no physics: each `compute` is generated from the formulas that
// the page shows, by booktools/rules/_calculator.py.
(() => {
  "use strict";

  // Where f changes its sign between two ends, by bisection; NaN if it does not.
  window.vkRoot = (f, low, high) => {
    const sign = (x) => Math.sign(f(x)[0]);
    const first = sign(low);
    if (!(first * sign(high) <= 0)) return NaN;
    for (let step = 0; step < 200 && Math.abs(high - low) > 1e-13 * Math.abs(high); step++) {
      const middle = (low + high) / 2;
      const there = sign(middle);
      if (Number.isNaN(there)) return NaN;
      if (there === first && first) low = middle;
      else high = middle;
    }
    return (low + high) / 2;
  };

  // Writing a text again, though it is the same, would make the browser restyle and lay it out.
  function show(element, text) {
    if (element.textContent !== text) element.textContent = text;
  }

  const written = (value) => {
    if (!Number.isFinite(value)) return "–";
    const size = Math.abs(value);
    if (size >= 1e7 || (size && size < 1e-5)) return value.toExponential(3);
    return size >= 1e3 ? String(Number(value.toPrecision(4))) : value.toPrecision(4);
  };

  // An input's value in its unit; or undefined, with the reason or the question beside it.
  function read(input, { unit, span: [low, high], whole }, thousands, chosen) {
    const reply = input.nextElementSibling;
    reply.textContent = "";
    const number = vkTyped.read(input, unit, reply, chosen);
    const doubtful = input.value !== input.defaultValue && new RegExp(thousands).test(input.value);
    if (doubtful && 1000 * number <= high) {
      vkTyped.ask(input, [number.toFixed(4), (1000 * number).toFixed(0)], reply, chosen);
    } else if (number < low || number > high) {
      reply.textContent = `This calculator is valid from ${low} to ${high} ${unit}`.trim() + ".";
    } else if (whole && number % 1) reply.textContent = "Type a whole number.";
    input.setAttribute("aria-invalid", reply.textContent !== "");
    return reply.textContent ? undefined : number;
  }

  // Lets a slider write into its box, and returns the function that moves it to a typed value.
  function link(input, { slider: ends, whole }) {
    const slider = input.parentElement.querySelector("[type=range]");
    if (!slider) return () => {};
    const log = ends[0] > 0 && ends[1] > 30 * ends[0];
    const [there, back] = log ? [Math.log, Math.exp] : [Number, Number];
    const [low, high] = ends.map((end) => there(end));
    if (whole && !log) slider.max = high - low;
    let dragged = false;
    slider.addEventListener("input", () => {
      const value = back(low + ((high - low) * slider.value) / slider.max);
      input.value = whole ? Math.round(value) : Number(Number(value.toFixed(12)).toPrecision(3));
      dragged = true;
    });
    return (value) => {
      if (!dragged && value !== undefined) {
        slider.value = Math.max(0, (slider.max * (there(value) - low)) / (high - low));
      }
      slider.setAttribute("aria-valuetext", input.value);
      dragged = false;
    };
  }

  // Whether the rule is met (1), is broken (0), or cannot be told here; and the words for it.
  function judge(facts, outcome) {
    if (!outcome) return ["", "No verdict until every value can be used."];
    const unmet = facts.rule.filter((_, i) => outcome.reserves[i] < 0).join("; ");
    const start = facts.solver ? "By this estimate the" : "The";
    if (unmet) return ["0", `${start} design fails. The rule requires ${unmet}.`];
    if (!outcome.reserves.every(Number.isFinite)) {
      return ["", "No verdict: the design is outside the range of a formula. Its result is shown as “–”."];
    }
    if (facts.solver) {
      return ["", `The conditions checked here are met, but this is not a pass: ${facts.solver}`];
    }
    return ["1", facts.met];
  }

  function start(name, facts) {
    const form = document.getElementById(`calculator-${name}`);
    const all = (selector) => [...form.querySelectorAll(selector)];
    const [inputs, verdict] = [all("input[type=text]"), form.querySelector(".vk-verdict")];
    const key = (input) => `${name}.${input.name}`;
    const sliders = inputs.map((input, i) => link(input, facts.inputs[i]));
    const draw = facts.axes ? vkChart(form.querySelector(".vk-chart"), facts) : () => {};
    let pending;

    function update() {
      const values = inputs.map((input, i) => read(input, facts.inputs[i], facts.thousands, changed));
      sliders.forEach((move, i) => move(values[i]));
      const inSI = values.map((value, i) => value * facts.inputs[i].scale);
      const outcome = values.includes(undefined) ? null : facts.compute(...inSI);
      facts.outputs.forEach(([result, scale], i) => {
        const text = written(outcome?.results[i] / scale);
        for (const cell of all(`[data-result="${result}"]`)) show(cell, text);
      });
      draw(outcome);
      all(".vk-met").forEach((mark, i) => {
        show(mark, outcome?.reserves[i] < 0 ? "Not met: " : "");
      });
      if (!verdict) return;
      const [passed, words] = judge(facts, outcome);
      verdict.dataset.passed = passed;
      show(verdict, words);
    }

    // The address keeps every value of a changed calculator, as it was typed.
    function remember() {
      const url = new URL(location);
      const edited = inputs.some((input) => input.value !== input.defaultValue);
      for (const input of inputs) {
        if (edited) url.searchParams.set(key(input), input.value);
        else url.searchParams.delete(key(input));
      }
      url.hash = form.id;
      history.replaceState(null, "", url);
    }

    // A browser limits how often the address may change, so a slider waits until it has stopped.
    function changed(event) {
      update();
      clearTimeout(pending);
      if (event?.target.type === "range") pending = setTimeout(remember, 300);
      else remember();
    }

    const shared = new URLSearchParams(location.search);
    for (const input of inputs) {
      input.value = shared.get(key(input))?.slice(0, 100) ?? input.defaultValue;
      input.disabled = false;
    }
    form.addEventListener("input", changed);
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("reset", (event) => {
      event.preventDefault();
      for (const input of inputs) input.value = input.defaultValue;
      changed();
    });
    all("[hidden]").forEach((element) => (element.hidden = false));
    update();
  }

  for (const [name, facts] of Object.entries(window.vkCalculators ?? {})) start(name, facts);
})();
