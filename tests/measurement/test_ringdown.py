"""Taps: two real beams, and simulated ones."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy.io import wavfile

from tests.measurement.reference import feeder, tap
from vibkit import InputError
from vibkit.book.measurement import beam
from vibkit.measurement import MeasurementWarning, Record, read, ringdown

pytestmark = pytest.mark.filterwarnings("error::vibkit.measurement.MeasurementWarning")
MODES = [(12, 0.01, 5), (71, 0.005, 2)]
# Hz and per cent, from fits of the whole records' frequency responses, by other code.
REAL = {
    "cantilever": ([34.05, 212.1], [0.022, 0.087]),
    "free-beam": ([695.7, 1898.1, 3671, 5975], [0.46, 0.31, 0.20, 0.43]),
}


def struck(modes=MODES, change=lambda values: values, **keywords):
    made = tap(modes, **keywords)
    return Record(time=made["time"], acceleration=change(made["acceleration"]))


def check(found, modes=MODES):
    hz, zeta, _ = np.transpose(modes)
    assert found.hz == pytest.approx(hz, rel=0.002)
    assert found.damping_ratio == pytest.approx(zeta, rel=0.1)


@pytest.mark.parametrize("name", REAL)
@pytest.mark.parametrize("as_sound", [False, True])
def test_the_real_beams(name, as_sound, tmp_path):
    record, (hz, damping) = beam(name), REAL[name]
    if as_sound:
        samples = 30000 * record.acceleration / np.abs(record.acceleration).max()
        wavfile.write(tmp_path / "tap.wav", round(record.rate), samples.astype(np.int16))
        record = read(tmp_path / "tap.wav")
    found = ringdown(record, len(hz))
    assert found.hz == pytest.approx(hz, rel=0.002)
    assert 100 * found.damping_ratio == pytest.approx(damping, rel=0.2)
    assert repr(pickle.loads(pickle.dumps(found))) == repr(found)


def test_what_is_passed_over_is_named():
    assert "2777.6 Hz" in " ".join(ringdown(beam("free-beam"), 3).notes)


def faint_rows(found):
    """Hz and per cent, as they are printed."""
    rows = [line.split() for line in repr(found).splitlines() if line.startswith("faint")]
    return np.array([(float(row[1]), float(row[4])) for row in rows])


def test_a_faint_mode_is_listed_with_its_damping_and_takes_no_number():
    faint = [(40, 0.008, 0.06), (130, 0.002, 0.05)]
    record = struck([*MODES, *faint], noise=0.002)
    found = ringdown(record)
    check(found)
    assert faint_rows(found) == pytest.approx(np.array([(40, 0.8), (130, 0.2)]), rel=0.03)
    assert faint_rows(ringdown(record, 2))[:, 0] == pytest.approx([40], rel=0.001)
    assert not faint_rows(ringdown(struck(noise=0.002))).size
    with pytest.raises(InputError, match=r"only 2, .* and faint ones at (39\.9|40)"):
        ringdown(record, 3)


def test_a_mode_under_the_flank_of_a_stronger_one_is_found():
    modes = [(12, 0.01, 5), (20, 0.02, 0.4), (71, 0.005, 2)]
    check(ringdown(struck(modes, noise=0.002)), modes)


def test_what_the_sensor_adds_to_the_real_beam_is_not_listed_as_a_mode():
    found = ringdown(beam("free-beam"))
    listed = np.r_[found.hz, faint_rows(found)[:, 0]]
    assert np.abs(listed - 2777.6).min() < 1
    sums = found.hz[4] + found.hz[1:3]  # a sensor that is not quite linear makes these tones
    assert np.abs(listed - sums[:, None]).min() > 100
    assert "can have made them): 10645, 12418 Hz" in " ".join(found.notes)


def test_a_part_that_was_struck_again_while_it_rang_is_measured_as_advised():
    modes = [(20.1, 0.0036, 2.7)]
    record = struck(modes, at=[1, 2.72])
    with pytest.raises(InputError, match="give start= a time just after the last tap"):
        ringdown(record)
    check(ringdown(record, start=2.8), modes)


def test_the_uncertainties_are_honest():
    draw, scaled = np.random.default_rng(0), []
    for seed in range(30):
        hz, zeta = draw.uniform([5, 50], [20, 120]), 10 ** draw.uniform([-2.7, -3], [-1.4, -2])
        found = ringdown(struck(list(zip(hz, zeta, (5, 3), strict=True)), seed=seed, noise=0.05))
        scaled += [
            *(found.hz - hz) / found.uncertainty.hz,
            *(found.damping_ratio - zeta) / found.uncertainty.damping_ratio,
        ]
    assert 0.7 < np.sqrt(np.mean(np.square(scaled))) < 1.4


ROWS = np.arange(3200)
HARD = {
    "no noise": {"noise": 0, "at": [0]},
    "uneven times": {"jitter": 0.2, "dropped": 0.05},
    "two taps": {"at": [1, 4.5]},
    "hum": {"change": lambda a: a + 0.3 * np.sin(ROWS * np.pi / 4)},
    "drift": {"change": lambda a: a + 9.81 + np.exp(-ROWS / 900)},
    "picked up": {
        "change": lambda a: (
            a + np.cumsum(np.random.default_rng(0).normal(0, 2, 3200) * (ROWS > 2800))
        )
    },
}


@pytest.mark.parametrize("keywords", HARD.values(), ids=HARD)
def test_a_hard_but_sound_record_is_measured_without_a_warning(keywords):
    check(ringdown(struck(**keywords)))


@pytest.mark.parametrize(
    "modes",
    [
        [(3, 0.1, 5)],
        [(30, 1e-4, 5)],
        [(30, 0.005, 5), (31, 0.005, 4)],
        [(12, 0.01, 0.1), (71, 0.005, 5)],
    ],
    ids=["heavy", "light", "close", "a weak first mode"],
)
def test_hard_modes(modes):
    check(ringdown(struck(modes)), modes)


def test_a_release_is_found_on_three_axes():
    time = np.arange(1500) / 100
    swing = (time > 3) * np.exp(-0.2 * (time - 3)) * np.cos(33 * (time - 3))
    noise = np.random.default_rng(0).normal(0, 0.03, (1500, 3))
    record = Record(time=time, acceleration=np.outer(swing, [0.5, 0, 5]) + noise + [0, 0, 9.81])
    check(ringdown(record), [(33 / 2 / np.pi, 0.2 / 33, 0)])


def test_a_soft_spring_that_is_not_linear_gives_a_rough_answer_and_says_so():
    time = np.arange(1500) / 100
    size = np.exp(-0.2 * time)
    swing = size * np.cos(33 * time - 4 * (1 - size**2))  # from 31.4 up to 33 rad/s
    with pytest.warns(MeasurementWarning, match="changes with the amplitude"):
        assert 31.4 < ringdown(Record(time=time, acceleration=swing), 1).omega[0] < 33


def test_a_harmonic_is_pointed_out():
    assert "24 Hz is twice" in " ".join(ringdown(struck([MODES[0], (24, 0.01, 1)])).notes)


def test_a_sound_that_is_clipped_at_first_is_measured_after_that():
    modes = [(440, 1e-3, 0.9), (1213, 5e-4, 0.8)]
    record = struck(modes, lambda a: a.clip(-1, 1), rate=16000, duration=3, noise=0.003)
    with pytest.warns(MeasurementWarning, match="clipped until 1"):
        check(ringdown(replace(record, sound=True, sensor_range=1)), modes)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"change": lambda a: a.clip(None, 3)}, r"clipped \(x at \+0.31 g\)"),
        ({"modes": [(30, 0.005, 5), (30.25, 0.005, 4)]}, "one exponential"),
        ({"modes": [(2, 0.01, 5)], "duration": 3.2}, "too short"),
        ({"modes": [(180, 0.002, 5)]}, "near half the sample rate"),
        ({"at": [1, 1.6]}, "its damping is"),
    ],
)
def test_a_doubtful_record_draws_a_warning(keywords, words):
    with pytest.warns(MeasurementWarning, match=words):
        ringdown(struck(**keywords))


@pytest.mark.parametrize(
    ("make", "n", "words"),
    [
        (lambda: struck([]), 1, "no free vibration"),
        (lambda: struck([(2, 0.01, 5)], duration=2), 1, "too short"),
        (lambda: struck([(330, 0.001, 5)], jitter=0.05), 1, "aliased"),
        (lambda: Record(**feeder()), 1, "does not die away"),
        (struck, 3, "3 modes were asked for with n=, but the record shows only 2"),
        (struck, 0, "n must be a whole number"),
        (lambda: [1, 2], 1, "record must be a Record"),
    ],
)
def test_a_useless_record_is_refused(make, n, words):
    with pytest.raises(InputError, match=words):
        ringdown(make(), n)
