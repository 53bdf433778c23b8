import gc
import itertools
import os
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import settings

import spanwise

settings.register_profile("quick", max_examples=40, derandomize=True, deadline=None, database=None)
settings.load_profile("quick")


def pytest_collection_finish():
    gc.freeze()  # the collector need not look through every module again


@pytest.fixture(scope="session")
def real_data():
    root = os.environ.get("SPANWISE_REFERENCE_DATA")
    if not root:
        pytest.skip("SPANWISE_REFERENCE_DATA does not name the folder of public reference data")
    return Path(root).resolve() / "data"


@pytest.fixture
def store(tmp_path):
    return tmp_path / "bridges.duckdb"


@pytest.fixture
def write(tmp_path):
    """Saves text, bytes or a DataFrame as a new file."""
    numbers = itertools.count(1)

    def save(content, name=None):
        path = tmp_path / (name or f"table{next(numbers)}.csv")
        if isinstance(content, pd.DataFrame):
            content = content.to_csv(index=False)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def load(store, write):
    """Imports tables into the test's store."""
    return lambda *tables, **options: spanwise.import_files(store, map(write, tables), **options)


@pytest.fixture(scope="session")
def demo_store(tmp_path_factory):
    """Shared, so not to be changed."""
    path = tmp_path_factory.mktemp("demo") / "demo.duckdb"
    spanwise.load_demo(path)
    return path
