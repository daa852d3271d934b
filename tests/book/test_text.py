"""Paragraphs that depend on the reader's numbers, and the statement of a page's checks."""

from dataclasses import replace

import pytest

from vibkit import rotor
from vibkit.book import _text, answer, confirm, confirmed, prose
from vibkit.book.rotor import figures
from vibkit.published import MismatchError


@pytest.fixture
def shown(monkeypatch):
    texts = []
    monkeypatch.setattr(_text, "display", lambda bundle, **_: texts.extend(bundle.values()))
    monkeypatch.setattr(_text, "_checks", set())
    return texts


def test_a_false_paragraph_is_replaced(shown):
    prose("It is slack.", holds=False, otherwise="It is taut.")
    prose("It is slack.", holds=False)
    assert shown == ["It is taut.", _text.NO_LONGER_HOLDS]


def test_a_figures_alt_text_follows_the_readers_machine(shown):
    figures.rigidity_map(rotor.EXAMPLE)
    assert "the error is 8.4 per cent" in shown[1]
    shown.clear()
    quarter = (
        replace(roll, support_stiffness=roll.support_stiffness / 4)
        for roll in (rotor.EXAMPLE.first, rotor.EXAMPLE.second)
    )
    figures.rigidity_map(replace(rotor.EXAMPLE, first=next(quarter), second=next(quarter)))
    assert "the error is 2.5 per cent" in shown[1]


def test_checks_are_silent_and_count_once(shown):
    for what in ("The root", "The force", "The root"):
        confirm(what, 1.0, 1.0)
    assert not shown
    confirmed()
    assert "2 results above" in shown[0]
    with pytest.raises(MismatchError, match="The force"):
        confirm("The force", 1.02, 1.0)
    confirmed()
    assert "One result above" in shown[1]


def test_an_answer_gives_the_result_of_each_method(shown):
    answer("Ramp time", 3.287, "s", also={"the hand estimate": 3.43})
    assert shown == ["**Answer.** Ramp time: 3.287 s; by the hand estimate, 3.430 s."]
