import importlib
from functools import cache
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[2] / "worked_examples"


@pytest.fixture(scope="session")
def build(tmp_path_factory):
    """The module that makes the pages. It runs each script once, and draws outside the repository."""
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(FOLDER)
        patch.setattr("page.PICTURES", tmp_path_factory.mktemp("pictures"))
        module = importlib.import_module("build")
        patch.setattr(module, "run", cache(module.run))
        yield module


@pytest.fixture
def example(build):
    """A script's variables, as attributes."""
    return lambda name: type(name, (), build.run(name)[1])
