"""Small files in the forms of real records that are easy to misread, with their right values."""

import io
import re
import shlex
import subprocess
import sys
import warnings
from ast import literal_eval

import numpy as np
import pytest
from scipy.io import wavfile

from tests.measurement.reference import clock, feeder, stop, tap
from tests.measurement.test_read import PHYPHOX, G, saved, says, text, zipped
from vibkit import InputError
from vibkit.book.measurement._upload import Uploader
from vibkit.measurement import (
    Coast,
    MeasurementWarning,
    Record,
    Ringdown,
    Running,
    coast,
    read,
    report,
    ringdown,
    running,
)
from vibkit.measurement._command import main

pytestmark = pytest.mark.filterwarnings("error::vibkit.measurement.MeasurementWarning")
RPM = np.pi / 30


def table(made, header=PHYPHOX):
    return text(header, made["time"], made["acceleration"])


def kinds(record):
    return [type(result) for result in report(record).results]


# What the file or the user states wins over any guess.


@pytest.mark.parametrize(
    ("heading", "scale"),
    [
        ("Roll acceleration (m/s^2)", 1),
        ("Counterweight acceleration (m/s^2)", 1),
        ("Controller accel (g)", G),
        ("Roll (m/s^2)", 1),
        ("Result (m/s^2)", 1),
        ("Frequency converter, g", G),
        ("Real-time reading (m/s^2)", 1),
    ],
)
def test_a_stated_unit_wins_over_a_word(heading, scale):
    time, values = np.arange(9) / 100, np.sin(np.arange(9))
    alone = read(saved(text(["t (s)", heading], time, values, separator=";")))
    assert alone.acceleration[:, 0] == pytest.approx(scale * values)
    header = ["t (s)", "Frame (m/s^2)", heading]
    beside = read(saved(text(header, time, 2 * values, values, separator=";")))
    assert beside.acceleration[:, 1] == pytest.approx(scale * values)
    assert says(beside, "taken as perpendicular axes")


def test_a_mass_in_grams_is_no_acceleration():
    with pytest.raises(InputError, match="forces or masses"):
        read(saved("t (s),Mass (g)\n0,5\n1,6\n"))


def test_a_magnetic_field_in_gauss_is_no_acceleration():
    header = [f"{name} {axis} (G)" for name in ("Magnetometer", "Magnet") for axis in "XYZ"]
    record = read(saved(text(["t (s)", *header], TIME, SHAKE / 50, SHAKE)))
    assert record.acceleration == pytest.approx(G * SHAKE, abs=1e-3)


def test_a_headers_rate_wins_over_a_column_that_happens_to_rise():
    drift, values = 20 + np.arange(50) / 7, np.sin(np.arange(50))
    record = read(saved("Sample rate: 500 Hz\n" + text(["T1", "az (g)"], drift, values)))
    assert record.rate == pytest.approx(500)


@pytest.mark.parametrize(
    ("stated", "mark", "rate"),
    [
        ("1,000 Hz", ".", 1000),
        ("100.000 Hz", ".", 100),
        ("100,000 Hz", ",", 100),
        ("25.6 kHz", ".", 25600),
    ],
)
def test_a_headers_rate_is_read_with_the_tables_decimal_mark(stated, mark, rate):
    values = np.sin(np.arange(50))
    content = text(["ax (g)", "az (g)"], values, values, separator=";", mark=mark)
    assert read(saved(f"Sample rate: {stated}\n{content}")).rate == pytest.approx(rate)


def test_a_headers_rate_that_can_be_read_in_two_ways_is_asked_for():
    with pytest.raises(InputError, match="give the sample rate"):
        read(saved("Sample rate: 1,000 Hz\naz (mg)\n1\n5\n2\n"))


def test_a_heading_that_denies_gravity_is_set_against_the_mean():
    record = read(saved(table(feeder(), ["t (s)", *(f"Linear acc {a} (m/s^2)" for a in "xyz")])))
    assert not record.gravity
    assert says(record, "by their name, although their mean is 9.8")


FAST = table(feeder(rate=3072, duration=0.2, jitter=0))


@pytest.mark.parametrize(
    ("content", "keywords", "words", "rate"),
    [
        (FAST, {"rate": 3200}, "3072 Hz, but 3200 Hz was given: a difference of 4.2 %", 3200),
        (f"Sample rate: 3200 Hz\n{FAST}", {}, "3072 Hz, but 3200 Hz was stated", 3072),
        (FAST, {"unit": "g"}, "heading says m/s², but g was given", 3072),
        (FAST, {"time_unit": "ms"}, "heading says s, but ms was given", 3072e3),
        ("Sample rate: 50 Hz\naz (g)\n1\n2\n", {"rate": 60}, "says 50 Hz, but 60 Hz", 60),
    ],
    ids=range(5),
)
def test_two_statements_that_disagree_are_named(content, keywords, words, rate):
    with pytest.warns(MeasurementWarning, match=words) as caught:
        record = read(saved(content), **keywords)
    assert caught[0].filename == __file__
    assert says(record, words)
    assert record.rate == pytest.approx(rate)


def test_statements_that_agree_draw_no_warning():
    assert read(saved(FAST), rate=3072, unit="m/s^2", time_unit="s").rate == pytest.approx(3072)


# Real forms.


def lvm(columns, units, step, times=None, mark=".", segments=1):
    """A LabVIEW file. Without ``times`` the cells of its first column are empty."""
    count = len(columns)
    facts = {"Samples": [str(99)] * count, "Y_Unit_Label": units, "Delta_X": [step] * count}
    header = "".join("\t".join([name, *cells, "\n"]) for name, cells in facts.items())
    header += "***End_of_Header***\t\n" + "\t".join(["X_Value", *columns, "Comment\n"])
    rows = text([], *columns.values(), separator="\t", form="{:.6f}").splitlines()
    starts = [""] * len(rows) if times is None else [f"{time:.6f}" for time in times]
    rows = [f"{start}\t{row}\n" for start, row in zip(starts, rows, strict=True)]
    body = "".join(f"\t\n{header}{''.join(part)}" for part in np.array_split(rows, segments))
    top = "LabVIEW Measurement\t\nWriter_Version\t2\nSeparator\tTab\n***End_of_Header***\t\n"
    return (top + body).replace(".", mark)


CLOSE = [(19.772, 0.0026, 0.4), (21.157, 0.00205, 0.4), (235.8, 0.002, 0.6), (339.7, 0.004, 0.4)]


def two_taps():
    ring = tap(CLOSE, rate=1024, duration=8, at=[0.08], noise=0.002)["acceleration"]
    ring = np.tile(ring + 0.23, 2)
    hammer = 0.05 + 3.0 * (np.arange(len(ring)) % 8192 == 82)
    columns = {"F": hammer, "m_1": ring, "m_2": 0.8 * ring}
    return lvm(columns, ["g", "m/s^2", "m/s^2"], "0.000977")


@pytest.mark.parametrize("keywords", [{}, {"columns": ["m_1"]}])
def test_labviews_two_taps_are_read_by_the_header_and_are_no_coast(keywords):
    record = read(saved(two_taps(), "taps.lvm"), **keywords)
    assert record.rate == pytest.approx(1024)
    assert says(record, "0.000977 s is rounded")
    assert says(record, "“F (g)”")
    found = report(record)
    (modes,) = found.results
    assert modes.hz[:2] == pytest.approx([19.772, 21.157], abs=0.003)
    assert modes.damping_ratio[:2] == pytest.approx([0.0026, 0.00205], rel=0.05)
    assert re.search(r"There are taps at 0\.0\d+, 8\.0\d+ s", " ".join(modes.notes))
    assert found.choice.startswith("The record was analysed as a tap. To choose")
    with pytest.raises(InputError, match="no coast"):
        coast(record)


@pytest.mark.parametrize("mark", ".,")
@pytest.mark.parametrize("timed", [False, True])
@pytest.mark.parametrize("segments", [1, 3])
def test_each_layout_of_labview(mark, timed, segments):
    time, values = np.arange(60) / 5000, np.sin(np.arange(60))
    columns = {"Force (Trigger)": time, "Acceleration (Trigger)": values}
    content = lvm(columns, ["Newtons", "g"], "2.0E-4", time if timed else None, mark, segments)
    record = read(saved(content))
    assert record.time == pytest.approx(time)
    assert record.acceleration[:, 0] == pytest.approx(G * values, abs=1e-5)


def test_times_that_are_written_again_beside_each_axis():
    time, values = np.arange(60) / 4000, np.sin(np.arange(180)).reshape(60, 3)
    header = [name for axis in "xyz" for name in ("Time (s)", f"a{axis} (g)")]
    record = read(saved(text(header, *(part for axis in values.T for part in (time, axis)))))
    assert record.acceleration == pytest.approx(G * values, abs=1e-5)


def log(labels="AGM"):
    made = feeder(hz=1191 / 60, amplitude=19e-6, rate=92, duration=6, jitter=0, noise=0.002)
    rows = ["Millis,Sensor,X,Y,Z"]
    for number, (time, values) in enumerate(zip(*made.values(), strict=True)):
        rows.append(f"{1e3 * time:.0f},{labels[0]}," + ",".join(f"{a / G:.6f}" for a in values))
        rows.append(f"{1e3 * time + 4:.0f},{labels[1]},2.1362,-0.1831,0.1220")
        if number % 5 == 0:
            rows.append(f"{1e3 * time + 8:.0f},{labels[2]},-9.6557,34.9609,-27.4047")
    return "\n".join(rows)


@pytest.mark.parametrize(
    ("labels", "table"), [("AGM", None), (["ACC", "GYRO", "MAG"], None), ("142", "1")]
)
def test_rows_that_alternate_between_sensors(labels, table):
    record = read(saved(log(labels)), unit="g", table=table)
    assert says(record, f"Only the rows of {labels[0]} were read")
    found = running(record)
    assert found.omega == pytest.approx(1191 * RPM, rel=1e-4)
    assert found.amplitude == pytest.approx(19e-6, rel=0.01)


def test_labels_that_may_be_sensors_are_named_and_can_be_chosen():
    content = log(["left", "right", "top"]).replace("Sensor", "Place")
    assert says(read(saved(content), unit="g"), "choose one, as in table='left'")
    found = running(read(saved(content), unit="g", table="left"))
    assert found.amplitude == pytest.approx(19e-6, rel=0.01)


def test_an_unreadable_axis_in_such_a_log_is_refused_and_not_dropped():
    with pytest.raises(InputError, match="cannot be read as numbers"):
        read(saved(re.sub(r",A,([^,]+)", r",A,(\1)", log())), unit="g")


@pytest.mark.parametrize(("hz", "amplitude"), [(24, 1.5e-3), (47, 0.4e-3)])
@pytest.mark.parametrize("rows", [400, 270])
def test_rows_that_repeat_a_held_value(hz, amplitude, rows):
    made = feeder(hz=hz, amplitude=amplitude, rate=100, duration=4, jitter=0)
    time = np.arange(4 * rows) / rows
    held = made["acceleration"][(100 * time + 1e-9).astype(int)]
    record = read(saved(text(["time", "gFx", "gFy", "gFz"], time, held / G, form="{:.4f}")))
    assert record.rate == pytest.approx(100, rel=0.002)
    (found,) = report(record).results
    assert found.omega == pytest.approx(2 * np.pi * hz, rel=1e-3)
    assert found.amplitude == pytest.approx(amplitude, rel=0.005)


def test_a_held_48_hz_is_named_with_its_alias():
    made = feeder(hz=48, amplitude=4e-4, rate=100, duration=4, jitter=0)
    content = text(PHYPHOX, np.arange(1600) / 400, np.repeat(made["acceleration"], 4, axis=0))
    (found,) = report(read(saved(content))).results
    assert (found.omega, found.amplitude) == pytest.approx((96 * np.pi, 4e-4), rel=0.005)
    assert "alias of 52" in found.warnings[0]


@pytest.mark.parametrize(
    "values",
    [
        np.round(np.random.default_rng(0).normal(0, 0.6, 900)) / 100,
        np.round(50 * tap([(9, 0.03, 5)], noise=0.005)["acceleration"]) / 50,
        np.round(np.clip(9 * np.sin(np.arange(900) * 0.47), -5, 5), 3),
    ],
    ids=["quiet", "a tap on coarse steps", "clipped"],
)
def test_readings_that_repeat_by_nature_are_all_kept(values):
    assert len(read(saved(text(["az (m/s^2)"], values)), rate=400).time) == len(values)


def test_a_wav_with_zero_size_fields_is_read_to_its_end():
    file, tone = io.BytesIO(), np.sin(np.arange(800) / 5)
    wavfile.write(file, 8000, (2**14 * tone).astype("i2"))
    data = bytearray(file.getvalue())
    data[4:8] = data[40:44] = bytes(4)
    record = read(saved(bytes(data)))
    assert record.acceleration[:, 0] == pytest.approx(tone / 2, abs=1e-4)
    assert says(record, "gives no length")
    for place in range(16, 36):  # each byte of the format
        for wrong in (0, 3, 255):
            try:
                spoilt = read(saved(bytes(data[:place] + bytes([wrong]) + data[place + 1 :])))
            except InputError:
                continue
            assert spoilt.sound


@pytest.mark.thorough
@pytest.mark.skipif(sys.platform != "linux", reason="It reads the size of the process from /proc.")
def test_a_lack_of_memory_is_a_message(tmp_path):
    file = tmp_path / "long.csv"
    file.write_bytes(b"ax (g),ay (g),az (g)\n" + b"1,2,3\n3,1,2\n" * 2_000_000)
    program = (
        "import resource, sys; from vibkit.measurement._command import main\n"
        "used = int(open('/proc/self/statm').read().split()[0]) * resource.getpagesize()\n"
        "resource.setrlimit(resource.RLIMIT_AS, (used + 60_000_000,) * 2)\n"
        "sys.exit(main(sys.argv[1:]))"
    )
    command = [sys.executable, "-c", program, file, "--rate=1000"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert "too large for the free memory" in done.stderr
    assert "Traceback" not in done.stderr


# A diagnosis needs evidence.


def test_a_phone_on_a_spring_is_not_aliased_and_the_command_agrees(tmp_path, capsys):
    draw = np.random.default_rng(0)
    time = np.arange(500) / 40.5 + draw.choice([0, 3e-5], 500)
    bounce = np.exp(-0.0305 * time) * np.sin(2 * np.pi * 2.267 * time)
    values = np.c_[0.1 * np.sin(2 * np.pi * 0.769 * time), bounce, 0.15 * bounce]
    file = tmp_path / "spring.csv"
    file.write_text(text(PHYPHOX, time + 25.36, values + draw.normal(0, 0.02, values.shape)))
    with pytest.warns(MeasurementWarning, match="too slow to be measured"):
        lowest, both = ringdown(read(file), 1), ringdown(read(file))
    assert both.hz == pytest.approx([0.769, 2.267], abs=0.002)
    assert (both.strongest, lowest.strongest, lowest.hz) == (1, None, both.hz[:1])
    assert "The strongest mode of all is a higher one, at 2.26" in " ".join(lowest.notes)
    assert main([str(file)]) == 0
    assert repr(both) in capsys.readouterr().out
    assert "2 (strongest)" in repr(both)


def test_a_weak_component_beside_a_steel_bars_first_mode_is_no_mode():
    parts = [(1271, 0.002, 0.005), (1279.3, 1e-6, 0.016), (7020.4, 4e-5, 0.056)]
    made, file = tap(parts, rate=48000, duration=0.37, at=[0], noise=3e-4), io.BytesIO()
    wavfile.write(file, 48000, (2**15 * made["acceleration"]).astype("i2"))
    (found,) = report(read(file)).results
    assert found.hz == pytest.approx([1279.3, 7020.4], abs=0.05)
    assert found.strongest == 1
    assert "close beside a strong one): 127" in " ".join(found.notes)
    assert "hum" not in repr(found)


def test_two_modes_that_beat_are_one_tap():
    modes = [(1600, 1e-4, 0.4), (1606, 1e-4, 0.4)]
    found = ringdown(Record(**tap(modes, rate=16000, duration=3, at=[0.1], noise=1e-3)))
    assert found.span == pytest.approx((0.1, 3), abs=0.01)
    assert found.hz == pytest.approx([1600, 1606], abs=0.01)


def test_a_clear_mode_beside_a_stronger_one_is_listed():
    modes = [(233.67, 0.0013, 0.102), (235.83, 0.00187, 0.307)]  # as in the LabVIEW record
    found = ringdown(Record(**tap(modes, rate=1024, at=[0.08], noise=0.002)))
    assert found.hz == pytest.approx([233.67, 235.83], abs=0.01)
    assert found.strongest == 1


def test_many_long_lived_modes_do_not_hide_the_strongest_which_is_short_lived():
    modes = sorted([*((100 + 73.3 * n, 3e-4, 1) for n in range(24)), (2500, 0.008, 30)])
    (found,) = report(Record(**tap(modes, rate=8000, duration=2, at=[0])), "ringdown").results
    assert found.hz == pytest.approx([hz for hz, _, _ in modes], rel=1e-4)
    assert found.strongest == 24


def test_a_high_peak_that_is_no_single_mode_is_named():
    draw = np.random.default_rng(0)
    crowd = [(hz, 2e-4, 0.1) for hz in draw.uniform(1400, 1600, 300)]
    made = tap([(400, 1e-3, 1), *crowd], rate=8000, duration=2, at=[0])
    (found,) = report(Record(**made), "ringdown").results
    assert found.hz[0] == pytest.approx(400, abs=0.01)
    assert re.search(r"high peaks of the spectrum at 1[45]\d\d", " ".join(found.warnings))


def test_noise_beside_a_short_lived_mode_is_no_high_peak():
    for seed in range(10):
        assert not ringdown(Record(**tap([(60, 0.02, 5)], seed, duration=12, noise=0.2))).warnings


def test_a_tone_above_any_drive_is_not_stated_as_the_speed_without_a_warning():
    record = Record(**feeder(hz=1047, amplitude=1e-6, rate=8000, duration=1, jitter=0))
    with pytest.warns(MeasurementWarning, match="Few drives run as fast as 62820 rpm"):
        running(record)
    assert not running(record, expected=6500).warnings


def damaged_bearing(seed):
    """Three seconds of impacts of varying strength, 118 in a second."""
    draw, time = np.random.default_rng(seed), np.arange(60_000) / 20_000
    blows = np.zeros(len(time))
    blows[np.arange(0, len(time), 169.5).astype(int)] = 30 * draw.lognormal(0, 0.8, 354)
    ring = np.exp(-1500 * time[:200]) * np.sin(2 * np.pi * 4770 * time[:200])
    values = np.convolve(blows, ring)[: len(time)] + draw.normal(0, 2, len(time))
    return Record(time=time, acceleration=values)


@pytest.mark.parametrize("seed", range(3))
def test_the_impacts_of_a_damaged_bearing_are_no_taps(seed):
    with pytest.raises(InputError, match="too quickly to be taps"):
        ringdown(damaged_bearing(seed))


def test_one_impact_of_a_damaged_bearing_can_be_chosen_as_advised():
    record = damaged_bearing(0)
    peak = record.time[record.acceleration.argmax()]
    (found,) = report(record, "ringdown", start=peak - 0.001, end=peak + 0.007).results
    assert found.hz[found.strongest] == pytest.approx(4770, rel=0.005)


def test_a_hammer_that_strikes_twice_is_measured_after_its_second_blow():
    found = ringdown(Record(**tap([(900, 0.008, 5)], rate=8000, duration=3, at=[1, 1.1])))
    assert found.span[0] == pytest.approx(1.1, abs=0.003)
    assert (found.hz[0], found.damping_ratio[0]) == pytest.approx((900, 0.008), rel=0.01)


def test_a_slight_knock_soon_after_a_tap_does_not_take_its_place():
    made = tap([(900, 0.008, 5)], rate=8000, duration=3, at=[1])
    made["acceleration"] += tap([(300, 0.02, 0.5)], rate=8000, duration=3, at=[1.2])["acceleration"]
    assert ringdown(Record(**made)).hz == pytest.approx([900], rel=0.001)


def test_a_stated_speed_finds_a_weaker_shaft_than_a_search_of_all_speeds_but_no_noise():
    def found(amplitude, seed, **stated):
        time = np.arange(6000) / 2000
        noise = np.random.default_rng(seed).standard_normal(len(time))
        record = Record(time=time, acceleration=noise + amplitude * np.sin(1486 * RPM * time))
        try:
            return report(record, "running", **stated).results[0].omega / RPM
        except InputError:
            return np.nan

    stated = np.array([found(0.14, seed, expected=157) for seed in range(30)])
    searched = np.array([found(0.14, seed) for seed in range(30)])
    assert np.isfinite(stated).sum() >= np.isfinite(searched).sum() + 4
    assert np.nanmax(np.abs(stated - 1486)) < 10
    assert np.isnan([found(0, seed, expected=157) for seed in range(100)]).all()


def stamped_on_arrival():
    made = feeder(jitter=0, duration=5)
    rows = np.arange(len(made["time"]))
    return table(made | {"time": rows // 20 / 10 + rows % 20 * 1e-4})


def test_bursts_that_were_stamped_on_arrival_point_to_the_rate():
    with pytest.warns(MeasurementWarning, match="bursts.*rate=200"):
        found = running(read(saved(stamped_on_arrival())))
    assert found.amplitude == pytest.approx(3.7e-3, rel=0.005)
    assert running(read(saved(stamped_on_arrival()), rate=200)).omega == pytest.approx(
        2 * np.pi * 16.1, rel=1e-4
    )


@pytest.mark.parametrize(("axis", "level"), [(0, 78.4532), (0, 45), (1, 20), (2, -156.9)])
def test_six_glitches_on_one_axis_are_not_clipping(axis, level):
    made = feeder(turned=False)
    made["acceleration"][[200, 333, 700, 1100, 1500, 1777], axis] = level
    found = running(Record(**made))
    assert found.amplitude == pytest.approx(3.7e-3, rel=0.002)
    assert "which are left out: 6." in " ".join(found.notes)


def test_the_nameplate_finds_a_shaft_among_stronger_tones():
    time = np.arange(20_000) / 5000
    tones = np.sin(2 * np.pi * np.outer(time, 200 + 23.7 * np.arange(70))).sum(axis=1)
    record = Record(time=time, acceleration=tones + 0.3 * np.sin(157 * time))
    with pytest.warns(MeasurementWarning):
        assert running(record, expected=150).omega == pytest.approx(157, rel=1e-3)


# The kind of record.


def test_running_and_then_stopping_gives_both():
    record = Record(**stop(full=978 * RPM, running=6, seconds=9))
    found = report(record)
    steady, stopped = found.results
    assert (type(steady), type(stopped)) == (Running, Coast)
    assert steady.omega == pytest.approx(978 * RPM, rel=1e-4) == running(record).omega
    assert stopped.omega == pytest.approx(20, rel=0.01)
    assert "as steady running and as a coast to a stop" in found.choice
    assert found.choice in found.html.replace("&#x27;", "'")


def test_a_slow_decay_fits_two_kinds_and_gets_both():
    assert kinds(Record(**tap([(30, 8e-5, 5)], at=[0]))) == [Running, Ringdown]


def test_no_tap_is_taken_for_a_coast():
    draw = np.random.default_rng(2)
    for seed in range(12):
        low = draw.uniform(5, 25)
        modes = [(low, 0.004, 1), (low * draw.uniform(3, 14), 0.006, draw.uniform(1, 5))]
        with pytest.raises(InputError, match="no coast"):
            coast(Record(**tap(modes, seed, rate=1000, duration=6, noise=0.005)))


# Aliasing.


@pytest.mark.parametrize("dropped", [0, 0.05])
def test_a_120_hz_feeder_on_a_100_hz_phone_is_named_with_its_amplitude(dropped):
    made = feeder(hz=120, amplitude=5e-5, rate=100, jitter=0, dropped=dropped)
    with pytest.warns(
        MeasurementWarning, match=r"7200 rpm \(120 Hz\) with an amplitude of 0.05 mm"
    ):
        running(Record(**made))
    with pytest.raises(InputError, match=r"300 Hz or more, .* iPhone: that gives 100 Hz at most"):
        running(Record(**made), expected=7200 * RPM)


def test_a_drive_at_the_sample_rate_is_named_as_a_cause_of_no_vibration():
    with pytest.raises(InputError, match="multiple of the sample rate, 100 Hz") as caught:
        report(Record(**feeder(hz=100, amplitude=8e-5, rate=100, jitter=0)))
    assert "The record is too short" not in str(caught.value)


def test_every_drive_that_would_look_the_same_is_named():
    with pytest.warns(MeasurementWarning) as caught:
        running(Record(**feeder(hz=10, amplitude=5e-3, rate=45, jitter=0)))
    assert re.findall(r"\(([\d.]+) Hz\)", str(caught[0].message)) == ["35.0", "55.0", "100"]


def test_an_absurd_amplitude_names_the_drives_beside_the_sample_rate():
    record = Record(**feeder(hz=97, amplitude=2e-4, rate=100, jitter=0))
    with pytest.warns(MeasurementWarning, match=r"\(97.0 Hz\) with an amplitude of 0.2 mm"):
        found = running(record)
    assert "(197 Hz)" in " ".join(found.notes)


# Every piece of advice works when it is typed as printed.


@pytest.mark.parametrize("hz", [58.3, 50.8])
def test_the_advised_sample_rate_is_enough_for_the_alias_too(hz):
    with pytest.raises((InputError, MeasurementWarning), match="Record at") as caught:
        running(Record(**feeder(hz=hz, amplitude=3e-4, rate=100, jitter=0)))
    advised = int(re.search(r"Record at (\d+) Hz", str(caught.value))[1])
    found = running(Record(**feeder(hz=hz, amplitude=3e-4, rate=advised, jitter=0)))
    assert found.amplitude == pytest.approx(3e-4, rel=0.002)


def test_the_nameplates_speed_is_asked_for_in_each_readers_terms():
    content, box = table(feeder(hz=120, amplitude=5e-5, rate=100, jitter=0)), Uploader()
    assert "with expected= (in rad/s)." in repr(report(read(saved(content))))
    file = {"name": "a.csv", "type": "", "size": 1, "last_modified": 0, "content": content.encode()}
    box.file.set_state({"value": [file]})
    named = re.search(r"give its speed with (\w+)=", box.page.value)[1]
    box.boxes[named].value = "7200"
    assert "The record is aliased" in box.page.value


TIME = clock(np.random.default_rng(0), 200, 2)
SHAKE = feeder(duration=2, jitter=0)["acceleration"]
OWN_TIMES = ["t (s)", "ax (m/s^2)", "t2 (s)", "ay (m/s^2)"]
ADVISED = {
    "no units": text(["t", "x", "y", "z"], TIME, SHAKE),
    "two sensors": text(["N", "Arm x (g)", "Arm y (g)", *PHYPHOX], TIME, SHAKE[:, :2], TIME, SHAKE),
    "five channels": text(["t (s)", *(f"a{n} (g)" for n in range(5))], TIME, SHAKE, SHAKE[:, :2]),
    "their own times": text(OWN_TIMES, TIME, SHAKE[:, 0], TIME + 0.002, SHAKE[:, 1]),
    "a magnitude": text(["t (s)", "Absolute acceleration (m/s^2)"], TIME, SHAKE[:, 0]),
    "volts": text(["t (s)", "Sensor (V)"], TIME, SHAKE[:, 0]),
    "unnamed sensors": log("142"),
    "no axes": text(["t (s)", "up (g)", "along (g)"], TIME, SHAKE[:, :2]),
    "bursts": stamped_on_arrival(),
    "thousands": "t (ms);a (mg)\n" + "".join(f"{100 + n},000;{5 + n % 7}\n" for n in range(300)),
    "one column": "Sample rate: 200 Hz\n" + text(["a (m/s²)"], SHAKE[:, 0], mark=","),
    "two files": zipped(
        dict.fromkeys(["run 1 (it's $5).csv", "b.csv"], text(PHYPHOX, TIME, SHAKE))
    ),
}
OPTION = re.compile(r"""--([a-z-]+)=((?:'[^']*'|"[^"]*")+|[.,](?=[. ])|\S*[^\s.,])""")
KEYWORD = re.compile(r"""\b([a-z_]+)=('[^']*'|"[^"]*"|\[[^\]]*\]|\d+(?:\.\d+)?)""")


def follow(attempt, pattern):
    """Add the first advice on each keyword, until there are results and no new advice."""
    given, worked = {}, False
    for _ in range(4):
        worked, said = attempt(given)
        new = {name: value for name, value in reversed(pattern.findall(said)) if name != "kind"}
        if new.keys() <= given.keys():
            break
        given = new | given
    assert given
    assert worked, said


@pytest.mark.parametrize("name", ADVISED)
def test_advice_works_as_printed(name, tmp_path, capsys):
    content, file = ADVISED[name], tmp_path / "data"
    file.write_bytes(content.encode() if isinstance(content, str) else content.getvalue())

    def command(given):
        typed = shlex.split(" ".join(f"--{name}={value}" for name, value in given.items()))
        return main([str(file), *typed]) == 0, "".join(capsys.readouterr())

    def library(given):
        try:
            with warnings.catch_warnings(action="ignore", category=MeasurementWarning):
                record = read(file, **{name: literal_eval(value) for name, value in given.items()})
            return True, repr(report(record))
        except InputError as error:
            return False, str(error)

    follow(library, KEYWORD)
    if sys.platform != "win32":  # shlex is not the Windows shell
        follow(command, OPTION)


def test_the_librarys_form_of_columns_works_as_text_too():
    assert read(saved(ADVISED["two sensors"]), columns="[4, 5, 6, 7]").axes == "xyz"


def test_a_statement_that_the_result_does_not_use_is_named():
    knock, run = Record(**tap([(21, 0.01, 3)], duration=4)), Record(**feeder(duration=4))
    assert "stated speed is not used" in report(knock, n=1, expected=100).choice
    assert "number of modes is not used" in report(run, "running", n=1).choice
    assert "not used" not in report(run, expected=101).choice
