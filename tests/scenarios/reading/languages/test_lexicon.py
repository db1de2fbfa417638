import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from scenarios.errors import InputError
from scenarios.reading.files.encodings import decoded
from scenarios.reading.languages import lexicon
from scenarios.reading.languages.lexicon import Entry
from scenarios.reading.languages.phrases import Phrases
from scenarios.reading.languages.spelling import words_of

MANUAL = Path(__file__).parents[4] / "docs" / "languages.md"


def test_a_user_adds_a_language_without_touching_the_package(tmp_path):
    czech = MANUAL.read_text(encoding="utf-8").split("file=cs.toml\n")[1].split("```")[0]
    (tmp_path / "cs.toml").write_text(czech, encoding="utf-8")
    rows = [
        "Stroj;Začátek;Konec;Důvod",
        "Plnička;13.03.2025 08:00;13.03.2025 08:05;Porucha",
        "Plnička;13.03.2025 09:00;13.03.2025 09:45;Přestavba",
    ]
    (tmp_path / "log.csv").write_text("\n".join(rows), encoding="cp1250")
    command = [sys.executable, "-m", "interstage", "fit", tmp_path / "log.csv", "--json"]
    done = subprocess.run(
        command, capture_output=True, env=os.environ | {"INTERSTAGE_LANGUAGES": str(tmp_path)}
    )
    (machine,) = json.loads(done.stdout)["machines"]
    assert (machine["name"], machine["stops"], machine["mttr"]) == ("Plnička", 1, 5)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[labels]\nrutine = 'a'", r"'rutine' in \[labels\] is unknown. Did you mean 'routine'"),
        ("[lables]", "Did you mean 'labels'"),
        ("[labels]\nroutine = ['a']", "as one text"),
        ("[words]\nmonths = 'leden, únor'", "twelve months"),
        ("code_pages = ['cp9']", "known encodings"),
        ("[labels", "not TOML"),
    ],
)
def test_a_faulty_file_is_named(tmp_path, monkeypatch, content, message):
    (tmp_path / "cs.toml").write_text(content, encoding="utf-8")
    monkeypatch.setenv("INTERSTAGE_LANGUAGES", str(tmp_path))
    with pytest.raises(InputError, match=f"cs.toml: .*{message}"):
        lexicon.languages.__wrapped__()


@pytest.mark.parametrize(
    ("phrase", "fits", "does_not"),
    [
        ("=break", "Break (15)", "Belt break"),
        ("*mangel", "Dosenmangel", "Mangelhaft"),
        ("(no/lack) (can/lid)", "Lack of LID", "No air for lid"),
        ("exit ... full", "Exit belt 2 full", "Full exit"),
        ("계획 정지", "월요일 계획정지", "계획"),
        ("jam", "Not cleared jam", "Not a jam"),
        ("avería*", "AVERIAS", "Avenida"),
    ],
)
def test_phrases(phrase, fits, does_not):
    phrases = Phrases(
        [Entry("not", 0, "not"), *(Entry("found", 0, text) for text in lexicon.spelled_out(phrase))]
    )
    assert ["found" in phrases.lists_in(words_of(label)) for label in (fits, does_not)] == [True, False]


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ("Maszyna;Koniec;Przyczyna\nPrasa śrubowa;;Błąd", "cp1250"),
        ("Maszyna;Koniec;Przyczyna\nPrasa śrubowa;;Błąd", "iso8859-2"),
        ("設備,開始時刻,終了時刻\n充填機,,", "euc-jp"),
        ("設備,開始時間,結束時間\n充填機,,", "big5"),
        ("工位,节拍(s),缓冲区\n灌装,4,", "gbk"),
        ("Máquina;Início;Duração\nEnchedora à direita;;", "cp1252"),
    ],
)
def test_the_header_settles_the_code_page(content, encoding):
    assert decoded(content.encode(encoding)).text == content
