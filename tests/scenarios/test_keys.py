import pytest

from scenarios.keys import keys_at
from scenarios.model.buffers import Buffer
from scenarios.model.loops import Loop, Pallets, Return
from scenarios.model.scenario import Economics, Line, Scenario
from scenarios.model.stations import FailureMode, Machine, Station
from scenarios.reading.logs.logged_figures import LOGGED_KEYS

MODELS = {"top": Scenario, "line": Line, "station": Station, "machine": Machine, "mode": FailureMode}
MODELS |= {"buffer": Buffer, "loop": Loop, "pallets": Pallets, "return": Return, "economics": Economics}
NOT_TYPED = {"version", "lines", "stations", "buffer_defaults", "economics", "what_if"}
NOT_TYPED |= {"mttf_basis", "doubts", *LOGGED_KEYS}


@pytest.mark.parametrize("place", MODELS)
def test_each_key_of_the_model_has_one_entry(place):
    fields = {field.alias or name for name, field in MODELS[place].model_fields.items()}
    assert sorted(key.name for key in keys_at(place)) == sorted(fields - NOT_TYPED)
