import pytest

from interstage.service.api.wording import Name, split_at_names


@pytest.mark.parametrize(
    ("message", "keys"),
    [
        ("Give --run-time or --scheduled-time.", ["run_time", "scheduled_time"]),
        ("Give --stops LOG, or --column log.line=HEADER.", ["stops", "column"]),
        ("Give mttf (or mtbf) beside mttr.", ["mttf", "mtbf", "mttr"]),
        ("The log's 'cycle_time' isn't per_metre.", ["per_metre"]),
        ('Give --column "mttr=my_time", as in stop_log.csv or Saw.mttr.', ["column"]),
    ],
)
def test_keys_are_set_apart_but_not_the_users_own_text(message, keys):
    found = split_at_names(message)
    assert [piece.key for piece in found if isinstance(piece, Name)] == keys
    assert "".join(getattr(piece, "written", piece) for piece in found) == message
