"""Requests made from the OpenAPI description, right and wrong. INTERSTAGE_REQUESTS asks for more a route."""

import os

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from interstage.service.api.routes import ROUTES
from tests.interstage.service.samples import LINE

CHECKS = [status_code_conformance, content_type_conformance, response_schema_conformance]
REQUESTS = int(os.environ.get("INTERSTAGE_REQUESTS", 6))


@pytest.fixture(scope="module")
def description(client):
    """With short lists, which are quick to make, and without the token, which would be made wrong too."""
    document = client.get("/openapi.json").json()
    del document["security"], document["components"]["securitySchemes"]
    for model in document["components"]["schemas"].values():
        for field in model.get("properties", {}).values():
            if "maxItems" in field:
                field["maxItems"] = field.get("minItems") or 1
    return schemathesis.openapi.from_dict(document)


@pytest.mark.parametrize("path", [*(path for path in ROUTES if path.count("/") == 2), "/v1/size/report"])
@settings(max_examples=REQUESTS, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
@given(data=st.data())
@pytest.mark.slow
def test_no_request_meets_a_fault(client, server, description, path, data):
    mode = data.draw(st.sampled_from(GenerationMode))
    case = data.draw(description[path]["POST"].as_strategy(generation_mode=mode))
    if isinstance(case.body, dict) and ROUTES[path].call:
        # Few generated scenarios are valid, so the generated keywords also meet one that is.
        case.body = case.body | {"time_limit": 0.05} | data.draw(st.sampled_from([{"scenario": LINE}, {}]))
    reply = case.call(server.url, headers={"Authorization": client.headers["Authorization"]}, timeout=90)
    assert reply.status_code in (200, 415, 422, 504), reply.text
    case.validate_response(reply, checks=CHECKS)
