import os
import subprocess
import sys

import pytest

from tests.cases import DATA


def python(folder, *words):
    settings = os.environ | {"PYTHONPATH": str(DATA.parent.parent)}
    return subprocess.run([sys.executable, *words], cwd=folder, env=settings, capture_output=True, text=True)


@pytest.mark.parametrize("name", ["scenarios.py", "optimizer.py", "evaluators/__init__.py"])
@pytest.mark.parametrize("first", ["", "import {}; "], ids=["unused", "imported"])
def test_a_users_file_with_one_of_our_names_is_named_with_the_mend(tmp_path, name, first):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).touch()
    culprit = name.partition("/")[0]
    done = python(tmp_path, "-c", first.format(culprit.removesuffix(".py")) + "from interstage import size")
    assert f"{tmp_path / culprit} in its place. Rename that, to my_{culprit}" in done.stderr.splitlines()[-1]


def test_the_command_says_so_without_a_traceback(tmp_path):
    (tmp_path / "optimizer.py").touch()
    done = python(tmp_path, "-m", "interstage", "example")
    assert done.returncode == 2 and done.stderr.startswith(
        "Error: Interstage has a package called 'optimizer'"
    )


def test_a_folder_of_scenario_files_is_not_in_the_way(tmp_path):
    (tmp_path / "scenarios").mkdir()
    (tmp_path / "scenarios" / "line.yaml").touch()
    assert python(tmp_path, "-c", "from interstage import InputError").returncode == 0
