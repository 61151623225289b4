"""What users have stored with a release. These bytes never change."""

import base64
import pickle
from typing import Any

import haarseq as hs
import pytest
from numpy.typing import NDArray

# An estimate in the form of release 1.1.0, which has no checkpoint.
WITHOUT_CHECKPOINT = (
    b"ccopy_reg\n_reconstructor\np0\n(chaarseq\nEstimate\nc__builtin__\nobject\np1\nNtR(d"
    b"Vvalue\nF0.49\nsVerror\nF0.15\nsVpoints\nI40\nsVstop\nchaarseq\nStop\n(Vpoints\ntRs"
    b"Vdoubtful\nI00\nsVscheme\ng0\n(chaarseq\nScheme\ng1\nNtR(d"
    b"Vkind\nVrule\nsVcopies\nI2\nsVpoints_per_copy\nI19\nsbsb."
)

# `Sphere(3).integrate(kink, count=40, rng=0)`, with a checkpoint of format 1.
WITH_CHECKPOINT = base64.b64decode(
    "gASVcAIAAAAAAACMB2hhYXJzZXGUjAhFc3RpbWF0ZZSTlCmBlH2UKIwFdmFsdWWURz/freF2cA2EjAVlcnJvcpRHP8Lh"
    "xI13SdiMBnBvaW50c5RLKIwEc3RvcJRoAIwEU3RvcJSTlGgHhZRSlIwIZG91YnRmdWyUiYwGc2NoZW1llGgAjAZTY2hl"
    "bWWUk5QpgZR9lCiMBGtpbmSUjARydWxllIwGY29waWVzlEsCjA9wb2ludHNfcGVyX2NvcHmUSxN1YowLX2NoZWNrcG9p"
    "bnSUQqABAABoYWFyc2VxAAEAAAAAAAAAK/KpRvp/800AAAAAAAAAACgAAAAAAAAAAwAAAAAAAAABAAAAAAAAAECRA3r4"
    "dWg/Jq4Oe2qU7j8CAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAaAAAAAAAAAAAAAAAAAAAAAgAAAAAAAAAIlyWDwKdEjgwA"
    "AAAAAAAAAQAAAAAAAAAFAAAAAAAAAAEAAAAAAAAADAAAAAAAAAAAAAAAAAAAAM21cSuX/N0/3gMaEZSy8j9AkQN6+HVo"
    "PyqeHD2XzOs/oPTtDwRJsJgaAAAAAAAAAAEAAAAAAAAABQAAAAAAAAABAAAAAAAAABoAAAAAAAAAAAAAAAAAAAB08tYc"
    "OA3gP7i68tZkUvc/H2LHfrF+oT8mrg57apTuPwMAAAAAAAAAAAAAAAAAAAACAAAAAAAAAAAAAAAAAAAAAQAAAAAAAABC"
    "v3xOoKmJGgIAAAAAAAAAAQAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAUMXc2FMyyD+ltHP6dsrIP4dT1grMqqo/3/qBV/rc"
    "1D9SopnIANDhuZR1Yi4="
)


def kink(points: NDArray[Any]) -> NDArray[Any]:
    return abs(points[:, 0])


def test_an_estimate_without_a_checkpoint_opens_and_cannot_be_resumed() -> None:
    stored = pickle.loads(WITHOUT_CHECKPOINT)
    assert stored == hs.Estimate(0.49, 0.15, 40, hs.Stop.POINTS, False, hs.Scheme("rule", 2, 19))
    with pytest.raises(ValueError, match=r"a release after 1\.1\.0"):
        hs.Sphere(3).integrate(kink, resume=stored)


def test_a_checkpoint_of_format_1_is_resumed() -> None:
    stored, sizes = pickle.loads(WITH_CHECKPOINT), []
    assert (stored.value, stored.points) == (0.49498783651525735, 40)
    finer = hs.Sphere(3).integrate(lambda x: sizes.append(len(x)) or kink(x), resume=stored, rng=0)
    assert finer.points == 40 + sum(sizes)
    assert abs(finer.value - 0.5) < 1e-3
