"""Each keyword is declared once, and the call, the command, the request and the page all follow it."""

import inspect
import pickle
from dataclasses import dataclass
from pathlib import Path

import pytest
from typer.main import get_command

import interstage
from interstage.calls.session import Hooks
from interstage.checking import checked
from interstage.cli.app import app
from interstage.options import QUESTION_OPTIONS, ReportOptions, RunOptions, SizeOptions
from interstage.service.api.bodies import validated
from interstage.service.api.controls import page_controls
from interstage.service.api.routes import ROUTES
from scenarios.keywords import keyword, keywords_of
from scenarios.reading.options import FitOptions, LoadOptions

MODELS = QUESTION_OPTIONS | {"load": LoadOptions, "fit": FitOptions}
CALLS = {name: [model, Hooks] for name, model in QUESTION_OPTIONS.items()} | {
    "load": [LoadOptions],
    "fit": [FitOptions],
    "report": [ReportOptions, RunOptions, Hooks],
}
SUBJECTS = {"scenario", "what_if", "source", "log", "result", "path"}  # what a call is about


@pytest.mark.parametrize("name", CALLS)
def test_a_signature_has_the_keywords_and_the_defaults_of_its_models(name):
    parameters = inspect.signature(getattr(interstage, name)).parameters
    in_signature = {key: parameter.default for key, parameter in parameters.items() if key not in SUBJECTS}
    declared = {each.name: each.default for model in CALLS[name] for each in keywords_of(model)}
    assert in_signature == declared


@pytest.mark.parametrize("name", CALLS)
def test_help_explains_every_argument(name):
    call = getattr(interstage, name)
    _, arguments = inspect.getdoc(call).split("Args:")
    assert [key for key in inspect.signature(call).parameters if f"\n    {key}: " not in arguments] == []


def test_an_unknown_keyword_is_a_type_error():
    with pytest.raises(TypeError, match=r"size\(\) got an unexpected keyword argument 'totl'"):
        interstage.size("line.yaml", totl=3)


@pytest.mark.parametrize("name", MODELS)
def test_each_keyword_is_a_flag_and_a_field_of_the_request(name):
    command = get_command(app).commands[{"load": "convert"}.get(name, name)]
    helps = {parameter.name: parameter.help for parameter in command.params}
    fields = ROUTES[f"/v1/{name}"].body.model_fields
    for each in keywords_of(MODELS[name]):
        assert each.kind == "scenario keys" or helps[each.name].startswith(each.help)
        assert (each.name in fields) == (each.kind != "address")


@pytest.mark.parametrize("path", ["/v1/load", "/v1/fit", "/v1/size/report"])
def test_no_field_of_a_request_takes_a_path(path):
    for field in ROUTES[path].body.model_fields.values():
        assert "PathLike" not in str(field.annotation)


@pytest.mark.parametrize("key", ["stops", "choices"])
def test_a_form_that_names_a_file_is_refused(key):
    with pytest.raises(interstage.InputError, match=f"{key}: "):
        validated(ROUTES["/v1/load"].body, {key: "other.json"})


def test_a_control_shows_its_default_and_names_the_questions_that_take_it():
    controls = page_controls()
    assert controls["computing"]["precision"]["otherwise"] == "0.1%"
    assert controls["certainty"]["quota"]["of"] == ["evaluate", "size"]
    assert list(controls["rare log"]["date_order"]["choices"]) == ["dmy", "mdy", "ymd"]


def test_a_new_field_is_read_and_held_to_its_limits():
    @dataclass(frozen=True)
    class MoreOptions(SizeOptions):
        spare_room: float = keyword(0.1, "Room to leave.", kind="share", le=0.5)

    assert checked(MoreOptions, {"spare_room": "20%"}).spare_room == 0.2
    with pytest.raises(interstage.InputError, match=r"--spare-room: must be less than or equal to 0\.5"):
        checked(MoreOptions, {"spare_room": 0.6})


def test_checked_options_can_travel_to_a_cluster():
    options = checked(SizeOptions, {"total": "120 m", "jobs": -1})
    assert pickle.loads(pickle.dumps(options)) == options == SizeOptions(total="120 m")


def test_an_address_is_a_text_or_a_path():
    assert checked(SizeOptions, {"storage": Path("study.db")}).storage == "study.db"
    with pytest.raises(interstage.InputError, match=r"^--storage: must be a valid string"):
        checked(SizeOptions, {"storage": 120})


@pytest.mark.parametrize(("name", "key"), [("economics", "discount_rate"), ("buffer_defaults", "per_metre")])
def test_the_form_lists_the_keys_of_an_object(name, key):
    assert key in ROUTES["/v1/load"].body.model_json_schema()["properties"][name]["description"]
