"""`python write.py VERSION` writes `VERSION.pickle` with the installed package.

Run it once for each release, and never write that file again. It maps a name to a pair: the pickle
of a space or a result, and what `contents` found in that object at the time.
"""

import dataclasses
import pickle
import sys
import tempfile
from pathlib import Path
from typing import Any

import haarseq as hs
import numpy as np


def contents(item: Any) -> Any:
    """All that a user can read from an object, as built-in types."""
    if isinstance(item, hs.Space):
        return {"repr": repr(item), "points": contents(item.sample(2, rng=1))}
    if isinstance(item, hs.Rule):
        return {name: contents(getattr(item, name)) for name in ("points", "weights", "degree")}
    if dataclasses.is_dataclass(item):
        names = [field.name for field in dataclasses.fields(item)]
        names += ["log_normalizer"] if hasattr(item, "log_normalizer") else []
        return {name: contents(getattr(item, name)) for name in names}
    if isinstance(item, list | tuple):
        return [contents(entry) for entry in item]
    if isinstance(item, hs.Stop):
        return item.value
    return item.tolist() if isinstance(item, np.ndarray) else item


def since_1_1() -> dict[str, Any]:
    s2, so3 = hs.Sphere(3), hs.SpecialOrthogonal(3)
    corners = np.vstack([np.zeros(3), np.eye(3)])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "balls.csv")
        path.write_text("x,y,z,radius\n0,0,0,1\n1,0,0,0.5\n")
        balls = hs.measure(path, balls=True, rng=0)
    return {
        "cube": hs.Cube(2),
        "sphere": s2,
        "orthogonal": hs.Orthogonal(2),
        "special orthogonal": so3,
        "unitary": hs.Unitary(2),
        "special unitary": hs.SpecialUnitary(2),
        "stiefel": hs.Stiefel(3, 2),
        "grassmann": hs.Grassmann(4, 2),
        "product": hs.Product(s2, hs.Unitary(1)),
        "estimate": s2.integrate(lambda x: abs(x[:, 0]), count=40, rng=0),
        "complex estimate": s2.integrate(lambda x: 1j * x**2, rng=0),
        "rule": s2.rule(degree=3, rng=0),
        "product rule": hs.Product(s2, hs.Cube(1)).rule(degree=1, rng=0),
        "quality": s2.quality([[0, 0, 1]], symmetry="O"),
        "mesh": hs.measure(corners, faces=[[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]], rng=0),
        "balls": dataclasses.replace(balls, file=path.name),
    }


def since_1_2() -> dict[str, Any]:
    s2, aligned = hs.Sphere(3), hs.VonMisesFisher([0, 0, 1], 5)
    return {
        "complex sphere": hs.ComplexSphere(2),
        "von mises-fisher": aligned,
        "bingham": hs.Bingham(np.diag([0, 1, 5])),
        "matrix fisher": hs.MatrixFisher(np.diag([3, 2, 1])),
        "radial": hs.Radial([0, 0, 1], lambda angle: np.exp(5 * np.cos(angle))),
        "ball": hs.Radial(np.eye(3), within=30),
        "product with a distribution": hs.Product(aligned, hs.Cube(1)),
        "weighted estimate": s2.integrate(lambda x: x, log_weight=aligned.log_density, rng=0),
        "minimum": s2.minimize(lambda x: x[:, 2] - 2 * x[:, 2] ** 2, keep=2, rng=0),
        "spectrum": s2.spectrum(lambda x: x[:, 2] ** 2, [0, 0.25, 0.81], rng=0),
        "region": s2.quality([[0, 0, 1]], around=[0, 0, 1], within=10),
        "extents": hs.measure(np.vstack([np.zeros(3), np.eye(3)]), extents=True),
    }


if __name__ == "__main__":
    items = since_1_1() | (since_1_2() if hasattr(hs, "Radial") else {})
    stored = {name: (pickle.dumps(item, 4), contents(item)) for name, item in items.items()}
    Path(__file__).with_name(f"{sys.argv[1]}.pickle").write_bytes(pickle.dumps(stored, 4))
