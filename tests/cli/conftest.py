import json

import pytest

from spanwise.cli.main import main


@pytest.fixture
def run(store, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(*words):
        status = main([*map(str, words), "--store", str(store)])
        return status, *capsys.readouterr()

    return command


@pytest.fixture
def answer(run):
    def command(*words):
        status, out, err = run(*words, "--json")
        assert (status, err) == (0, "")
        return json.loads(out, parse_constant=pytest.fail)

    return command
