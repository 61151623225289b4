import os
import subprocess
from collections.abc import Callable

import pytest


@pytest.fixture(scope="session")
def command() -> Callable[..., bytes]:
    """Runs the `haarseq` command, and returns its output. `cargo xtask python` names the binary."""
    program = os.environ.get("HAARSEQ_COMMAND", "haarseq")

    def run(*arguments: object) -> bytes:
        words = [program, *map(str, arguments)]
        return subprocess.run(words, capture_output=True, check=True).stdout

    return run
