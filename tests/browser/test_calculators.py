"""The page of design rules, opened from disk, against vibkit."""

import numpy as np
import pytest
from playwright.sync_api import expect

from booktools.browser import offline_page, open_page, without_maths
from booktools.rules import CALCULATORS
from booktools.rules._calculator import Calculator, Condition, Input, scale
from tests.rules.machines import machines
from vibkit.published import PAPERS

TYPE_AND_READ = """(form, machines) => machines.map(typed => {
    for (const [name, text] of Object.entries(typed)) form.elements.namedItem(name).value = text;
    form.dispatchEvent(new Event('input'));
    const cells = [...form.querySelectorAll('[data-result]')];
    return {
        shown: Object.fromEntries(cells.map(cell => [cell.dataset.result, cell.textContent])),
        passed: form.querySelector('.vk-verdict')?.dataset.passed,
        refused: [...form.querySelectorAll('[aria-invalid=true]')].map(input => input.name),
    };
})"""
MACHINES = machines()
ROUNDING = 0.06  # per cent, of four digits


@pytest.fixture
def rules(page, site):
    without_maths(page).goto((site / "chapters" / "rules.html").as_uri())
    return page


@pytest.fixture(scope="module")
def forms(browser, site):
    """A function that opens the page of a calculator, and gives its form."""
    with offline_page(browser) as (page, problems):
        without_maths(page)

        def form(name):
            chapter = name.removesuffix("_paper") if name.endswith("_paper") else "rules"
            address = (site / "chapters" / f"{chapter}.html").as_uri()
            if not page.url.startswith(address):
                page.goto(address)
            return page.locator(f"#calculator-{name}")

        yield form
        assert not problems


@pytest.mark.parametrize("name", CALCULATORS)
def test_a_calculator_agrees_with_vibkit_or_is_as_far_off_as_it_says(forms, name):
    calculator, form = CALCULATORS[name], forms(name)
    draw, compared, verdicts = np.random.default_rng(5), set(), set()
    drawn = [MACHINES[name](draw) for _ in range(50)]
    entries = [
        {i.name: f"{getattr(given, i.name) / scale(i.unit):.12g}" for i in calculator.inputs}
        for given, *_ in drawn
    ]
    screens = form.evaluate(TYPE_AND_READ, entries)
    for (_, results, met), typed, seen in zip(drawn, entries, screens, strict=True):
        assert not seen["refused"]
        for step in calculator.results:
            if step.name in results and seen["shown"][step.name] != "–":
                off = 100 * (
                    results[step.name] / scale(step.unit) / float(seen["shown"][step.name]) - 1
                )
                low, high = getattr(step, "off", None) or (0, 0)
                assert low - ROUNDING <= off <= high + ROUNDING, (step.name, typed)
                compared.add(step.name)
        assert met or seen["passed"] != "1", typed
        if met and name == "isolators":  # the exciter's δ is a bound, and may fail a good design
            assert seen["passed"] == "1", typed
        verdicts.add(seen["passed"])
    estimates = {step.name for step in calculator.steps if getattr(step, "off", None)}
    assert compared == set(results) >= estimates
    if calculator.rule:
        assert verdicts == ({"0", ""} if calculator.solver else {"0", "1"})


def test_an_ambiguous_number_gets_a_question_and_no_verdict(rules):
    form = rules.locator("#calculator-isolators")
    expect(form.get_by_role("status")).to_have_attribute("data-passed", "1")
    form.get_by_label("Drive speed").fill("1,800")
    expect(form.get_by_role("status")).to_contain_text("No verdict")
    expect(form.locator("[data-result=ratio]")).to_have_text("–")
    form.get_by_role("button", name="1800", exact=True).click()
    expect(form.locator("[data-result=ratio]")).to_have_text("9.734")


@pytest.mark.parametrize(
    ("typed", "reply"), [("5", "valid from"), ("-0.1", "valid from"), ("", "Type one number")]
)
def test_a_value_that_cannot_be_used_takes_the_tick_away(rules, typed, reply):
    form = rules.locator("#calculator-isolators")
    form.get_by_label("Damping ratio").fill(typed)
    expect(form).to_contain_text(reply)
    expect(form.get_by_role("status")).to_have_attribute("data-passed", "")


def test_the_address_keeps_what_was_typed_as_text(rules):
    form, hostile = rules.locator("#calculator-trough"), "<img src=x onerror=alert(1)>&a=b#c"
    form.locator("[name=length]").fill("5,5 m")
    rules.locator("#calculator-motors").get_by_label("Speed").fill(hostile)
    shared, result = (
        rules.evaluate("location.href"),
        form.locator("[data-result=first]").text_content(),
    )
    rules.goto("about:blank")
    rules.goto(shared)
    expect(form.locator("[data-result=first]")).to_have_text(result)
    expect(rules.locator("#calculator-motors")).to_contain_text(hostile)
    expect(rules.locator(".vk-calculator img")).to_have_count(0)
    form.get_by_role("button", name="Reset").click()
    assert "trough." not in rules.evaluate("location.href")


def test_without_javascript_the_same_starting_results_show(rules, browser):
    results = [float(text) for text in rules.locator("[data-result]").all_text_contents()]
    with offline_page(browser, java_script_enabled=False) as (page, _):
        page.goto(rules.url)
        printed = page.locator("[data-result]").all_text_contents()
        assert list(map(float, printed)) == pytest.approx(results, rel=1e-3)


def test_a_point_that_may_separate_thousands_gets_a_question(rules):
    form = rules.locator("#calculator-isolators")
    form.locator("[name=load]").fill("1.200")
    expect(form.get_by_role("status")).to_contain_text("No verdict")
    form.get_by_role("button", name="1200", exact=True).click()
    expect(form.get_by_role("status")).to_have_attribute("data-passed", "0")


def test_each_sign_of_inequality_is_read_the_right_way(page):
    rule = [Condition(rf"a {sign}b", "") for sign in ("<", r"\le{1}", r"\leq ", ">", r"\ge{1}")]
    inputs = [Input(name, name, "", "", 1, (0, 9)) for name in "ab"]
    script = Calculator(name="signs", title="", inputs=inputs, steps=[], rule=rule).script()
    met = f"([a, b]) => ({script})(a, b).reserves.map(reserve => reserve >= 0)"
    assert page.evaluate(met, [1, 2]) == [True, True, True, False, False]
    assert page.evaluate(met, [2, 2]) == [False, True, True, False, True]


@pytest.mark.parametrize("paper", PAPERS)
def test_every_slider_of_a_live_example_changes_its_results_or_its_picture(forms, paper):
    form, calculator = forms(f"{paper}_paper"), CALCULATORS[f"{paper}_paper"]
    form.get_by_role("button", name="Reset").click()
    state = "form => form.querySelector('.vk-chart').innerHTML + form.textContent"
    shown = form.locator(".vk-outcome [data-result]").all_text_contents()
    results = zip(calculator.results, calculator.example(), strict=True)
    assert list(map(float, shown)) == pytest.approx([x for s, x in results if not s.minor], 1e-3)
    assert all(form.locator(".vk-plot path").evaluate_all("a => a.map(e => e.getAttribute('d'))"))
    sliders = form.get_by_role("slider").all()
    assert len(sliders) == len(calculator.inputs)
    for slider in sliders:
        form.evaluate("form => form.reset()")
        before = form.evaluate(state)
        slider.press("End")
        assert form.evaluate(state) != before, slider.get_attribute("aria-label")


def test_on_a_phone_the_picture_stays_whole_above_the_inputs_that_pass_under_it(page, served):
    page.set_viewport_size({"width": 390, "height": 800})
    open_page(page, f"{served}/chapters/hoist.html")
    form = page.locator(".vk-calculator")
    form.locator("input").last.evaluate("last => last.scrollIntoView({block: 'end'})")
    covered = form.locator(".vk-chart").evaluate(
        """chart => {
            const {left, right, top, bottom} = chart.getBoundingClientRect();
            const others = new Set();
            for (let x = left + 1; x < right; x += 4) for (let y = top + 1; y < bottom; y += 4) {
                const seen = document.elementFromPoint(x, y);
                if (!chart.contains(seen)) others.add(seen?.tagName);
            }
            return [...others];
        }"""
    )
    assert covered == []
