"""Every snippet and example runs, and shows what it claims."""

import doctest
import importlib
import os
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import haarseq as hs
import pytest

CRATE = Path(__file__).parents[1]
ROOT = CRATE.parents[1]


# The snippet of command-line.md is left out, since it reads what that page's commands write.
PAGES = [
    page
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), CRATE / "README.md"]
    if "```python" in page.read_text(encoding="utf-8") and page.name != "command-line.md"
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_snippets(page: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    snippets = re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    assert snippets
    exec(compile("\n".join(snippets), page.name, "exec"), {})


def test_docstrings() -> None:
    names = [f"haarseq.{module.name}" for module in pkgutil.iter_modules(hs.__path__)]
    items = [hs] + [item for name in names for item in vars(importlib.import_module(name)).values()]
    ours = {item for item in items if callable(item) and item.__module__.startswith("haarseq")}
    runner = doctest.DocTestRunner()
    for item in [hs, *ours]:
        for test in doctest.DocTestFinder().find(item, "item", module=False, globs={}):
            runner.run(test)
    assert runner.tries > 20
    assert runner.failures == 0


def last_numbers(example: str) -> list[float]:
    """The numbers that end the last two lines of an example's output."""
    words = [sys.executable, CRATE / "examples" / f"{example}.py"]
    environment = os.environ | {"PYTHONUTF8": "1"}
    output = subprocess.run(words, stdout=subprocess.PIPE, check=True, env=environment).stdout
    return [float(line.split()[-1]) for line in output.splitlines()[-2:]]


@pytest.mark.parametrize(
    ("example", "gain"),
    [
        ("sliced_wasserstein", 2),
        ("powder_average", 100),
        ("grid_search", 1.3),
        ("align_clouds", 3),
        ("points_and_errors", 100),
        ("posterior_rotation", 100),
    ],
)
def test_examples_beat_what_users_do_today(example: str, gain: float) -> None:
    today, ours = last_numbers(example)
    assert gain * ours < today


def test_a_job_split_over_dask_is_one_run() -> None:
    split, whole = last_numbers("dask_job")
    assert split == pytest.approx(whole, abs=2e-12)
