"""Prints, as one JSON object, the schemas that `types.mjs` turns into TypeScript."""

import json
import sys
from typing import Any

from pydantic import TypeAdapter

from backend.app import create_app
from backend.live.messages import LiveMessage
from backend.settings import Settings
from edge_agent.runtime.station_messages import FromPage, ToPage
from rehab_protocol.therapies import THERAPIES
from rehab_protocol.therapies.base import Metric, Quantity


def components(**types: Any) -> dict[str, Any]:
    """The schemas of WebSocket messages, which no route describes, and of all they contain."""
    named, shared = TypeAdapter.json_schemas(
        [(name, "serialization", TypeAdapter(kind)) for name, kind in types.items()],
        ref_template="#/components/schemas/{model}",
    )
    return {name: schema for (name, _), schema in named.items()} | dict(shared["$defs"])


def protocol() -> dict[str, Any]:
    own = {model.__name__: model for spec in THERAPIES.values() for model in spec.models}
    schemas = components(FromPage=FromPage, ToPage=ToPage, Metric=Metric, Quantity=Quantity, **own)
    return {"openapi": "3.1.0", "components": {"schemas": schemas}}


def server() -> dict[str, Any]:
    document = create_app(Settings()).openapi()  # an app touches no file until it starts
    schemas = document["components"]["schemas"]
    document["components"]["schemas"] = components(LiveMessage=LiveMessage) | schemas
    return document


def therapies() -> dict[str, Any]:
    return {
        name: {
            "title": spec.title,
            "summary": spec.summary,
            "metrics": [metric.model_dump() for metric in spec.metrics],
            "traces": [trace.model_dump() for trace in spec.traces],
            "figures": [figure.model_dump() for figure in spec.figures],
        }
        for name, spec in THERAPIES.items()
    }


if __name__ == "__main__":
    json.dump({"protocol": protocol(), "server": server(), "therapies": therapies()}, sys.stdout)
