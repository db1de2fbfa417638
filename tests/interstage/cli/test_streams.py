"""Standard output as Windows gives it to a command that is redirected."""

import errno
import io
import sys

import pytest
import yaml

import interstage
from interstage.cli import files, terminal
from tests.cases import plan

NAMES = ["Füller", "Łódź", "Печь", "包装"]


@pytest.mark.parametrize("code_page", ["cp1250", "cp1251", "cp1252"])
@pytest.mark.parametrize("as_json", [False, True])
def test_a_file_format_is_utf_8_whatever_the_code_page(tmp_path, monkeypatch, code_page, as_json):
    source = tmp_path / "line.yaml"
    source.write_text(yaml.safe_dump(plan(*({"name": name, "rate": 1} for name in NAMES))))
    output = io.TextIOWrapper(io.BytesIO(), code_page, errors="backslashreplace")
    monkeypatch.setattr(sys, "stdout", output)
    files.convert_file(str(source), None, as_json, {})
    written = interstage.load(yaml.safe_load(output.buffer.getvalue().decode("utf-8")))
    assert [station.name for station in written.lines[0].stations] == NAMES


def test_a_scenario_that_windows_powershell_wrote_as_utf_16_opens(tmp_path):
    text = yaml.safe_dump(plan(*({"name": name, "rate": 1} for name in NAMES)), allow_unicode=True)
    (tmp_path / "line.yaml").write_text(text, encoding="utf-16", newline="\r\n")
    assert [station.name for station in interstage.load(tmp_path / "line.yaml").lines[0].stations] == NAMES


@pytest.mark.parametrize("code", [errno.EPIPE, errno.EINVAL], ids=["POSIX", "Windows"])
def test_a_reader_that_has_gone_is_no_error(tmp_path, monkeypatch, code):
    monkeypatch.setattr(terminal, "_READER_GONE", {code})
    with (tmp_path / "pipe").open("w") as pipe:
        monkeypatch.setattr(sys, "stdout", pipe)
        with terminal.errors_as_messages():
            print("never read")
            raise OSError(code, "")
    assert (tmp_path / "pipe").read_text() == ""
