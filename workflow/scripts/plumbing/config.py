"""The workflow's config: its schema, its settings, and messages that name the key."""

import copy
import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from plumbing.runner import settings_in
from tlets._support.errors import InputError, naming
from tlets._support.settings import Option, Settings, options_of, suggestion
from tlets.estimate.anomalies import parse_season, parse_years
from tlets_files.options import LABEL_KEYS, RECORD_KEYS, ReadOptions

# The paper's rules run without the station tool. A study can then ask no question.
HAS_STATION_TOOL = (Path(__file__).parents[3] / "tools/tlets_stations/__init__.py").is_file()
QUESTION_KEYS: dict[str, Option] = {}
if HAS_STATION_TOOL:
    from tlets_stations.answers.question import check_question_keys
    from tlets_stations.options import QUESTION_KEYS

JSON_TYPES: dict[type, str] = {int: "integer", float: "number", bool: "boolean", str: "string"}


def full_schema(frame: dict[str, Any]) -> dict[str, Any]:
    """`frame`, which has the keys that only the workflow knows, with the declared options added."""
    schema = copy.deepcopy(frame)
    for name, option in options_of(Settings).items():
        home, own = schema["properties"], _schema_of(option)
        if option.section:
            section = {"type": "object", "additionalProperties": False, "properties": {}}
            home = home.setdefault(option.section, section)["properties"]
        if getattr(Settings, name) is None:
            own["type"] = [own["type"], "null"]
        home[option.key or name] = own
    shared, sites = RECORD_KEYS | QUESTION_KEYS, schema["properties"]["attribution"]["properties"]["sites"]
    for home, options in [
        (schema["properties"]["studies"]["additionalProperties"], shared | LABEL_KEYS),
        (schema["properties"]["network"], shared | {"credit": LABEL_KEYS["credit"]}),
        (sites["additionalProperties"], options_of(ReadOptions) | LABEL_KEYS),
    ]:
        home["properties"] |= {name: _schema_of(option) for name, option in options.items()}
    return schema


def _schema_of(option: Option) -> dict[str, Any]:
    own = dict(option.schema)
    if not option.many:
        return {"type": JSON_TYPES[option.kind]} | own
    whole_list = {word: own.pop(word) for word in ("minItems", "maxItems", "uniqueItems") if word in own}
    item = {"type": JSON_TYPES[option.kind]} | own
    if not option.or_one:
        return {"type": "array", "items": item} | whole_list
    kinds = [item["type"]] if isinstance(item["type"], str) else item["type"]
    return item | {"type": [*kinds, "array"], "items": item} | whole_list


def checked_config(config: dict[str, Any], frame: dict[str, Any]) -> dict[str, Any]:
    """The config with every value in its right type, or an error that lists all that is wrong."""
    from jsonschema import Draft202012Validator  # comes with Snakemake

    schema = full_schema(frame)
    config = _typed(config, schema)
    problems = [_describe(error) for error in Draft202012Validator(schema).iter_errors(config)]
    try:
        if problems:
            raise InputError("\n  ".join(sorted(problems)))
        settings_in(config)
        studies = {f"studies.{name}": study for name, study in config["studies"].items()}
        for name, study in (studies | {"network": config.get("network")}).items():
            with naming(name):
                parse_season((study or {}).get("season"))
                parse_years((study or {}).get("years"))
                if HAS_STATION_TOOL:
                    check_question_keys(study or {})
    except InputError as error:
        raise InputError(f"the config is not valid:\n  {error}") from None
    return config


def _typed(value: Any, schema: Any) -> Any:
    """Snakemake hands over the nested values of --config as text, so read them as the schema says."""
    if not isinstance(schema, dict):
        return value
    if isinstance(value, dict):
        known, others = schema.get("properties", {}), schema.get("additionalProperties")
        return {key: _typed(item, known.get(key, others)) for key, item in value.items()}
    if isinstance(value, list):
        return [_typed(item, schema.get("items")) for item in value]
    kinds = schema.get("type", "string")
    if isinstance(value, str) and ("string" not in kinds or (value == "null" and "null" in kinds)):
        for read in (json.loads, float):
            with suppress(ValueError):
                return read(value.lower())
    return value


def _describe(error: Any) -> str:
    where = "".join(f"{part}." for part in error.absolute_path)
    if error.validator != "additionalProperties":
        explanation = error.schema.get("errorMessage") if isinstance(error.schema, dict) else None
        return f"{where.rstrip('.') or 'top level'}: {explanation or error.message}"
    known = error.schema["properties"]
    unknown = [key for key in error.instance if key not in known]
    return "\n  ".join(
        f"unknown key {where}{key}; {suggestion(str(key), known, 'keys here')}" for key in unknown
    )
