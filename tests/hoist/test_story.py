"""What the chapter says of its own numbers, and that a reader may change them."""

import warnings
from dataclasses import replace

import numpy as np
import pytest

from vibkit import InputError
from vibkit.book.hoist.explorers import FORCES, MODES, RESONANCE, design_verdict, strength_verdict
from vibkit.hoist import EXAMPLE, emergency_stop, rope_forces

every_explorer = pytest.mark.parametrize(
    "explorer", [MODES, RESONANCE, FORCES], ids=lambda each: each.name
)
DUTY = {"speed": 10, "damping_ratio": 0.02, "ramp_time": 3, "rise_time": 1.6}
WHEELS = {"drum_diameter": 5, "sheave_diameter": 4, "runout": 0.5e-3}


def on_site(explorer, **changes):
    """A frame that the site's controls can reach."""
    assert explorer.example | changes in explorer.states()
    return explorer.frame(**changes)


@every_explorer
def test_the_books_hoist_is_each_explorers_example_and_passes_in_all(explorer):
    assert explorer.starting_from(hoist=EXAMPLE).example == explorer.example
    verdict = explorer.frame().verdict
    assert verdict
    assert "σA = 1442 kN. A real rope is weaker" in verdict.text
    assert verdict.text.count("Not checked") == 1


@every_explorer
def test_an_explorer_judges_the_readers_hoist_and_rating(explorer):
    own = replace(
        EXAMPLE,
        rope=replace(EXAMPLE.rope, area=400e-6),
        lengths=(30, 40, 40, 380),
        skip_masses=(11000, 5000),
        drum_mass=18000,
    )
    rated = replace(EXAMPLE, rope=replace(EXAMPLE.rope, breaking_force=1150e3))
    for hoist, words in [(own, "factor is 5.58"), (rated, "1150 kN, which is 20 % below")]:
        verdict = explorer.starting_from(hoist=hoist).frame().verdict
        assert not verdict
        assert words in verdict.text


@pytest.mark.parametrize(
    "change", [{"tensile_strength": 1.6e9}, {"runout": 1e-3}, {"rise_time": 0}, {"rise_time": 0.8}]
)
def test_the_whole_rule_fails_with_any_one_condition(change):
    given = {"tensile_strength": 1.7e9, **DUTY, **WHEELS}
    assert design_verdict(EXAMPLE, **given)
    assert not design_verdict(EXAMPLE, **given | change)


@every_explorer
@pytest.mark.parametrize("lengths", [(30, 40, 40, 380), (8, 15, 20, 90), (1400, 60, 60, 40)])
def test_the_sliders_of_the_hanging_lengths_fit_the_readers_shaft(explorer, lengths):
    own = explorer.starting_from(hoist=replace(EXAMPLE, lengths=lengths))
    controls = {control.name: control for control in own.controls}
    bottom, hanging = max(lengths), lengths[0] + lengths[3]
    assert bottom < controls["hanging"].span[0] <= hanging < controls["hanging"].span[1]
    assert controls["shortest"].span[1] < hanging / 2
    if "l1" in controls:
        assert controls["l1"].span[1] == max(controls["l1"].grid) == bottom
        own.frame(l1=controls["l1"].span[0])


def test_the_static_verdict_names_the_trip_that_it_covers():
    assert "from l₁ = 200 to 375 m" in strength_verdict(EXAMPLE.at(200), 1700e6).text


def test_a_trip_that_cannot_be_made_is_named():
    with pytest.raises(InputError, match="shortest must be at most half"):
        RESONANCE.frame(shortest=300)


def test_the_modes_explorer_reaches_its_answers():
    first = {l1: on_site(MODES, l1=l1).curves["chosen"][1][0] for l1 in MODES.controls[0].grid}
    assert max(first, key=first.get) == 200
    for l1, skip in [(25, "empty"), (550, "loaded")]:
        assert on_site(MODES, l1=l1).readouts[f"Amplitude of the {skip} skip"].startswith("100")
    meets = "The drum's speed meets"
    assert on_site(MODES).readouts[meets] == "mode 1 at l₁ = 521 m"
    assert on_site(MODES, omega=3.9).readouts[meets] == "no mode"
    assert on_site(MODES, omega=3.9, case="drum held").readouts[meets] != "no mode"


def test_the_resonance_explorer_reaches_its_answers():
    def worn(**changes):
        return on_site(RESONANCE, runout=1e-3, **changes)

    assert [v for v in (6, 7, 8, 9, 10) if worn(speed=v).verdict] == [6, 7]
    assert [d for d in (3, 4, 5, 6) if worn(sheave_diameter=d).verdict] == [6]
    hidden = worn(speed=9, sheave_diameter=5)
    assert hidden.readouts["Crossings shown"] == "0"
    assert not hidden.verdict
    frames = [worn(speed=12, sheave_diameter=d, drum="held") for d in (4, 5, 6)]
    assert np.argmax([frame.curves["total"][1].max() for frame in frames]) == 1


def test_the_forces_explorer_reaches_its_answers():
    frames = {rise: on_site(FORCES, rise_time=rise) for rise in (0, 0.4, 0.8, 1.2, 1.6, 2)}
    assert [rise for rise, frame in frames.items() if "slack" in frame.verdict.text] == [0]
    assert [rise for rise, frame in frames.items() if frame.verdict] == [1.2, 1.6, 2]
    assert min(frames, key=lambda rise: np.nanmax(frames[rise].curves["extremes"][1])) == 1.6


def test_the_forces_explorer_fails_a_stop_that_is_safe_only_where_it_is_shown():
    frame = FORCES.frame(l1=25, direction="going up", rise_time=0)
    assert np.min(frame.curves["here"][1]) > 0
    assert not frame.verdict
    assert "slack" in frame.verdict.text


def test_the_sheave_causes_most_of_the_difference_between_drum_and_skip():
    def excess(sheave_mass, extreme, side, **stop):
        hoist = replace(EXAMPLE.at(550), sheave_mass=sheave_mass)
        with warnings.catch_warnings(action="ignore"):
            forces = rope_forces(hoist, "stop", lowering=True, damping_ratio=0.02, **stop)
        drum, skip = (getattr(forces, side)[place] for place in ("drum", "skip"))
        return extreme(drum - drum[0]) - extreme(skip - skip[0])

    braked, jammed = {"speed": 10, "ramp_time": 3, "brake": "force"}, {"speed": 0.5, "ramp_time": 0}
    for case, stop in [((min, "empty"), braked), ((max, "loaded"), jammed)]:
        assert abs(excess(0, *case, **stop)) < 0.5 * abs(excess(1380, *case, **stop))


@every_explorer
def test_no_explorer_ticks_a_weak_rope(explorer):
    gentle = {"omega": 1.0, "speed": 1.0, "required": 2.0}
    gentle = {name: value for name, value in gentle.items() if name in explorer.example}
    assert explorer.frame(**gentle).verdict
    verdict = explorer.frame(tensile_strength=1500e6, **gentle).verdict
    assert not verdict
    assert verdict.text.startswith("The rope is too weak")


@pytest.mark.parametrize("rise_time", [0, 0.4, 0.8, 1.2, 1.6, 2.4])
def test_the_hand_estimate_of_the_peak(rise_time):
    bottom, mu = EXAMPLE.at(550), EXAMPLE.rope.mass_per_length
    overshoot = 1 + abs(np.sinc(bottom.modes(1).hz[0] * rise_time))
    estimate = 9.81 * (16960 + 550 * mu) + overshoot * 10 / 3 * (16960 + 1380 + 583 * mu)
    stop = {"speed": 10, "ramp_time": 3, "rise_time": rise_time, "damping_ratio": 0.02}
    assert 0.93 < emergency_stop(bottom, 550, **stop).peak[0] / estimate < 1.01


@every_explorer
def test_the_axes_of_length_fit_a_shallow_shaft(explorer):
    own = explorer.starting_from(hoist=replace(EXAMPLE, lengths=(15, 40, 40, 120)))
    scene = own.scene()
    scene.fit([own.frame()])
    ends = [axes.get_xlim()[1] for axes in scene.figure.axes]
    assert 135 in ends
    assert max(ends) < 300


@pytest.mark.thorough
@pytest.mark.parametrize("page", ["hoist", "hoist-design"])
def test_a_reader_with_another_hoist_gets_its_own_verdict(rerun, page):
    edits = {
        "area=848e-6": "area=400e-6",
        "lengths=(25, 33, 33, 550)": "lengths=(30, 40, 40, 380)",
        "skip_masses=(16960, 8460)": "skip_masses=(11000, 5000)",
        "drum_mass=27200": "drum_mass=18000",
        "speed = 10": "speed = 7",
    }
    with warnings.catch_warnings(action="error", category=UserWarning):
        text = rerun(page, edits)
    assert "The rope is too weak: its static safety factor is 5.58" in text
    assert "static safety factor is 6.88" not in text
    assert "the rope goes slack between" not in text
    assert "go slack at the drum" not in text  # nor in a caption


@pytest.mark.thorough
def test_a_paragraph_that_is_false_for_a_slower_hoist_is_replaced(rerun):
    edits = {"area=848e-6": "area=620e-6", "force=None": "force=900e3", "speed = 10": "speed = 7"}
    text = rerun("hoist-design", edits)
    assert "For your hoist, the least tension in the sudden stop is" in text
    assert "the rope goes slack between" not in text
    assert "the maker's rating, 900.0 kN, which is 15 % below" in text
