"""A small clip, and the command to hold the package to. tests/cli/python.sh runs these tests."""

import os
import subprocess
from collections.abc import Callable
from pathlib import Path

import pytest
import strata

Command = Callable[..., bytes]


@pytest.fixture(scope="session")
def command() -> Command:
    def run(*words: object) -> bytes:
        return subprocess.run([os.environ["STRATA"], *map(str, words)], check=True, stdout=subprocess.PIPE).stdout
    return run


@pytest.fixture(scope="session")
def file(tmp_path_factory: pytest.TempPathFactory, command: Command) -> Path:
    path = tmp_path_factory.mktemp("clips") / "scene.y4m"
    command("generate", "scene", "-o", path, "--size", "70x50", "--frames", 5)
    return path


@pytest.fixture(scope="session")
def clip(file: Path) -> list[strata.Picture]:
    return strata.read(file)


@pytest.fixture(scope="session")
def stream(clip: list[strata.Picture]) -> bytes:
    return strata.encode(clip, layers=2, temporal_layers=2)
