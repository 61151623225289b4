"""Every reasonable form of input is read alike, and bad input gets the expected exception."""

import ctypes
import importlib.metadata
import itertools
import os
import sys
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import haarseq as hs
import numpy as np
import pytest
from scipy.spatial import ConvexHull
from scipy.spatial.transform import Rotation

SO3, SPHERE = hs.SpecialOrthogonal(3), hs.Sphere(3)
BOX = np.array(list(itertools.product([0, 1], [0, 2], [0, 3])))
FACES = ConvexHull(BOX).simplices


@pytest.mark.parametrize(
    "form",
    [
        lambda a: a.tolist(),
        lambda a: a.astype(np.float16),
        lambda a: a.astype(np.longdouble),
        lambda a: a.astype(np.uint8),
        lambda a: a.astype(">f8"),
        lambda a: np.asfortranarray(a, float),
        lambda a: np.repeat(a.astype(float), 2, axis=1)[:, ::2],
        lambda a: np.frombuffer(b"." + a.astype(float).tobytes(), offset=1).reshape(a.shape),
    ],
)
def test_any_type_order_or_stride(form: Callable[[Any], Any]) -> None:
    measures = hs.measure(form(BOX), faces=form(FACES), only="volume")
    assert measures.body.volume.value == pytest.approx(6, rel=1e-14)
    axes = np.eye(3, dtype=int)[[0, 2]]
    assert SPHERE.quality(form(axes)).separation_degrees == pytest.approx(90)


def test_balls_and_quaternions() -> None:
    balls = hs.measure([[0, 0, 0], [9, 0, 0]], radii=0.5, probe=0.5, rng=0).body
    assert balls.volume.value == pytest.approx(8 * np.pi / 3)
    cubic = Rotation.create_group("O")
    for points in (cubic.as_quat(), cubic.as_matrix()):
        assert SO3.quality(points).covering_radius_degrees == pytest.approx(62.7994, abs=1e-4)


def test_rng_follows_scipy() -> None:
    generator = np.random.default_rng(3)
    first, second = (SPHERE.sample(4, rng=generator) for _ in range(2))
    assert np.array_equal(first, SPHERE.sample(4, rng=np.random.default_rng(3)))
    assert not np.array_equal(first, second)
    assert not np.array_equal(SPHERE.sample(4), SPHERE.sample(4))
    assert np.array_equal(SPHERE.sample(4, rng=np.uint8(3)), SPHERE.sample(np.int64(4), rng=3))


@pytest.mark.parametrize("rng", [[1, 2], (3,), np.arange(4), 2**70, np.random.SeedSequence(5)])
def test_rng_may_be_whatever_numpy_takes(rng: Any) -> None:
    whole = SPHERE.sample(8, rng=np.random.default_rng(rng))
    assert np.array_equal(SPHERE.sample(4, rng=rng, skip=4), whole[4:])


def test_quaternions_in_either_order_or_a_rotation() -> None:
    rotations = Rotation.from_matrix(SO3.sample(40, rng=0))
    last = rotations.as_quat() * np.resize([[1], [-1]], (40, 1))
    expected = SO3.quality(rotations.as_matrix(), symmetry="D6").covering_radius
    for points, scalar_first in [
        (last, False),
        (np.roll(last, 1, axis=1), True),
        (rotations, None),
        ([rotations[0], rotations[1:]], None),
    ]:
        found = SO3.quality(points, scalar_first=scalar_first, symmetry="D6")
        assert found.covering_radius == pytest.approx(expected, rel=1e-9)
    assert SO3.quality(Rotation.identity()).count == 1


def test_faces_may_be_any_polygons() -> None:
    # A prism on a dart, which a fan from its first corner would not cover once.
    dart = [[0, 0], [2, 1], [4, 0], [2, 3]]
    points = [[x, y, z] for z in (0, 1) for x, y in dart]
    sides = [[i, (i + 1) % 4, (i + 1) % 4 + 4, i + 4] for i in range(4)]
    quads = [*sides, [0, 3, 2, 1], [4, 5, 6, 7]]
    for faces in (np.array(quads), [*quads[:-1], [4, 5, 7], [5, 6, 7]]):
        body = hs.measure(points, faces=faces, only=["volume", "surface_area"]).body
        assert body.volume.value == pytest.approx(4)
        assert body.surface_area.value == pytest.approx(8 + 2 * 5**0.5 + 2 * 13**0.5)


def test_all_frames_without_their_water(tmp_path: Path) -> None:
    file = tmp_path / "two.xyz"
    file.write_text("4\n\nAr 9 0 0\nO 0 0 0\nH 0.96 0 0\nH 0 0.96 0\n" * 2)
    measures = hs.measure(file, frame="all", without_water=True)
    assert (measures.count, measures.water_left_out) == (2, 6)


def test_workers_do_not_change_a_grid() -> None:
    assert np.array_equal(SPHERE.grid(20, workers=1), SPHERE.grid(20, workers=2))


def test_the_guard_on_memory_needs_no_sysconf(monkeypatch: pytest.MonkeyPatch) -> None:
    def report_one_gigabyte(status: Any) -> int:
        assert ctypes.c_uint32.from_buffer(status).value == ctypes.sizeof(status) == 64
        ctypes.c_uint64.from_buffer(status, 8).value = 10**9
        return 1

    monkeypatch.delattr(os, "sysconf", raising=False)
    with pytest.raises(MemoryError, match="more than this machine has"):
        SO3.sample(10**13)
    kernel = SimpleNamespace(GlobalMemoryStatusEx=report_one_gigabyte)
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(MemoryError, match=r"1\.44 GB"):
        SO3.sample(2 * 10**7)


@pytest.mark.parametrize("name", ["LICENSE-APACHE", "LICENSE-MIT", "NOTICE"])
def test_the_wheel_has_the_licences(name: str) -> None:
    installed = importlib.metadata.distribution("haarseq").read_text(f"licenses/{name}")
    assert installed == (Path(__file__).parents[3] / name).read_text(encoding="utf-8")


def test_nothing_is_an_empty_array() -> None:
    assert hs.Unitary(2).sample(0).shape == (0, 2, 2)
    assert hs.Grassmann(3, 0).sample(5).shape == (5, 3, 0)


@pytest.mark.parametrize(
    ("call", "match"),
    [
        (lambda: SPHERE.sample(4, skip=4), "same integer"),
        (lambda: SPHERE.sample(4, skip=4, rng=np.random.default_rng(0)), "same integer"),
        (lambda: SPHERE.sample(4, skip=4, rng=np.random.PCG64(0)), "same integer"),
        (lambda: SO3.quality([[1, 0, 0, 0]], symmetry="C3"), "scalar_first=True"),
        (lambda: hs.Cube(2).rule(9, rng=1), "same for every rng"),
        (lambda: SPHERE.quality(SPHERE.sample(9).round(3)), "as if rounded"),
        (lambda: hs.measure(BOX, faces=FACES[1:], only="volume"), "open"),
    ],
)
def test_doubts_are_warnings_at_the_callers_line(call: Callable[[], Any], match: str) -> None:
    with pytest.warns(hs.InputWarning, match=match) as caught:
        call()
    assert caught[0].filename == __file__


def test_a_measure_that_falls_short_warns() -> None:
    with pytest.warns(hs.AccuracyWarning, match="time budget"):
        hs.measure(BOX, radii=1, only="mean_shadow", rtol=1e-12, time_budget=0.01)


@pytest.mark.parametrize(
    ("call", "error", "match"),
    [
        (lambda: hs.Sphere(0), ValueError, "from 1 to"),
        (lambda: hs.Sphere(-1), ValueError, "n is -1"),
        (lambda: hs.Sphere(3.0), TypeError, "n must be an integer"),
        (lambda: hs.Stiefel(2, 3), ValueError, "stiefel:2,3"),
        (lambda: hs.Product([SO3, SPHERE]), TypeError, "argument of its own"),
        (lambda: SO3.sample(10**13), MemoryError, "GB"),
        (lambda: SO3.sample(10**400, method="lattice"), MemoryError, "memory"),
        (lambda: SO3.rule(10**13), MemoryError, "GB"),
        (lambda: SO3.sample(4, method="sobel"), ValueError, "sobol, halton"),
        (lambda: SO3.sample(4, rng=-1), ValueError, "rng is -1"),
        (lambda: SO3.sample(4, rng=0.5), TypeError, "rng must be"),
        (lambda: SO3.sample(4, workers=0), ValueError, "workers is 0"),
        (lambda: SO3.sample(4, rng=0, skip=2**64 - 1), ValueError, "past the end"),
        (lambda: SO3.sample(4, rng=0, skip=1, method="lattice"), ValueError, "one set"),
        (lambda: SO3.rule(), TypeError, "either count or degree"),
        (lambda: SO3.rule(degree=10**6), ValueError, "degree"),
        (lambda: SO3.grid(resolution=1e-3), ValueError, "finest"),
        (lambda: SO3.grid(9, symmetry="Q"), ValueError, "the groups are"),
        (lambda: hs.Sphere(4).grid(9), ValueError, r"Sphere\(3\)"),
        (lambda: SO3.quality(np.eye(3)), ValueError, r"\(count, 3, 3\).*is \(3, 3\)"),
        (lambda: SO3.quality(np.ones((2, 3, 3))), ValueError, r"points\[0\].*off so:3"),
        (lambda: SPHERE.quality([[1j, 0, 0]]), TypeError, "real numbers"),
        (lambda: SPHERE.quality([[1, 0, 0], [1]]), ValueError, "rectangular"),
        (lambda: SPHERE.quality(np.eye(3), weights=[1]), ValueError, r"\(3,\).*is \(1,\)"),
        (lambda: SPHERE.quality(np.empty((0, 3))), ValueError, "one or more points"),
        (lambda: SPHERE.integrate(1), TypeError, "callable"),
        (lambda: SPHERE.integrate(lambda x: x.sum()), ValueError, r"\(16,\).*is \(\)"),
        (lambda: SPHERE.integrate(lambda x: x @ x.T), ValueError, r"shape \(\d+, 16\)"),
        (lambda: SPHERE.integrate(lambda x: None), TypeError, "NoneType"),
        (lambda: SPHERE.integrate(lambda x: x * np.nan), ValueError, "NaN"),
        (lambda: SPHERE.integrate(lambda x: np.ma.log(x)), ValueError, "masked"),
        (lambda: SPHERE.integrate(lambda x: x if len(x) == 16 else 1j * x), TypeError, "complex"),
        (lambda: SPHERE.integrate(lambda x: np.broadcast_to(0, (16, 10**12))), MemoryError, "sums"),
        (lambda: SPHERE.integrate(abs, rtol=0), ValueError, "positive"),
        (lambda: SPHERE.integrate(abs, atol=np.nan), ValueError, "atol is nan"),
        (lambda: SPHERE.integrate(abs, rtol=1, count=9), TypeError, "count cannot"),
        (lambda: hs.measure([1, 2, 3]), ValueError, r"\(count, n\).*is \(3,\)"),
        (lambda: hs.measure(np.empty((0, 3))), ValueError, "empty"),
        (lambda: hs.measure(np.empty((3, 0))), ValueError, "dimension"),
        (lambda: hs.measure([[np.inf]]), ValueError, "finite"),
        (lambda: hs.measure(BOX, faces=FACES - 1), ValueError, "from 0 to 7"),
        (lambda: hs.measure(BOX, faces=[[0, 1, 2.5]]), ValueError, r"faces\[0\]"),
        (lambda: hs.measure(BOX, faces=np.insert(FACES, 0, 3, axis=1)), ValueError, "as in VTK"),
        (lambda: hs.measure(BOX, faces=[[0, 1, 2], [0, 1]]), ValueError, "three or more"),
        (lambda: SO3.quality([np.eye(3)], scalar_first=True), TypeError, "for quaternions"),
        (lambda: SO3.sample(4, rng=[1, -1]), ValueError, "rng must be"),
        (lambda: hs.measure(BOX, radii=[1, 2]), ValueError, r"\(8,\).*is \(2,\)"),
        (lambda: hs.measure(BOX, radii=-1, probe=2), ValueError, "radius is -1"),
        (lambda: hs.measure(BOX, probe=1), TypeError, "need radii"),
        (lambda: hs.measure(BOX, only="mass"), ValueError, "the measures are"),
        (lambda: hs.measure(BOX, orders=[4]), ValueError, "from 0 to 3"),
    ],
)
def test_bad_input(
    capfd: pytest.CaptureFixture[str], call: Callable[[], Any], error: type[Exception], match: str
) -> None:
    with pytest.raises(error, match=match):
        call()
    assert capfd.readouterr().err == ""


def test_bad_files(tmp_path: Path) -> None:
    file = tmp_path / "part.off"
    with pytest.raises(FileNotFoundError, match=r"part\.off"):
        hs.measure(file)
    file.write_text("OFF\n3 1 0\n0 0 0\n")
    with pytest.raises(ValueError, match=r"part\.off"):
        hs.measure(file)
