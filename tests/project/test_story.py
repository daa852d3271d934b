"""The story that the project tells, and what it tells a reader who brings another duty."""

import pytest

from vibkit import feeder
from vibkit.book._text import NO_LONGER_HOLDS
from vibkit.book.project.explorers import DESIGN, PARTICLE

UNFINISHED = "With your numbers the design is not finished"


def test_the_chapter_ends_with_the_packages_example(rerun):
    # The paragraphs name the checks that each attempt fails, so none may carry the notice.
    text = rerun("project", {"final.sheet().verdict": "prose(repr(final == feeder.EXAMPLE))"})
    assert "\nTrue\n" in text
    assert NO_LONGER_HOLDS not in text
    assert UNFINISHED not in text
    assert feeder.EXAMPLE.sheet().verdict


@pytest.mark.parametrize(
    ("edits", "finished"),
    [({"40 / 3.6": "120 / 3.6"}, False), ({"40 / 3.6": "35 / 3.6", "1500": "1600"}, True)],
)
@pytest.mark.thorough
def test_another_duty_runs_and_says_what_fails(rerun, edits, finished):
    text = rerun("project", edits)
    assert NO_LONGER_HOLDS in text
    assert (UNFINISHED not in text) == finished
    assert ("must be ≥ 120 t/h" not in text) == finished
    assert "Stiffness: 119.1 kN/m" in text


def test_a_good_throw_on_too_flat_a_stroke_gets_no_tick():
    verdict = PARTICLE.frame(throw=3.0, angle=0.49).verdict
    assert not verdict
    assert verdict.text == "Too hard on the steel: K = 6.37 is above 5."


def test_soft_springs_fail_by_their_sag_alone():
    assert DESIGN.frame(stiffness=70e3).verdict.text.endswith("checks: Sag by 7 %.")


def test_every_control_reaches_the_machine():
    ribbed = DESIGN.example | {"rib_count": 2}
    for name, value in ribbed.items():
        with pytest.raises(ValueError, match=name):
            DESIGN.compute(**ribbed | {name: value * float("nan")})
