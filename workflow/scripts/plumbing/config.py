"""Checking the workflow's config, with messages that name the key."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from tlets._support.errors import InputError, naming
from tlets._support.settings import Settings, options_of, suggestion
from tlets._support.storage import Json, checksum
from tlets.estimate.anomalies import parse_season, parse_years

ROOT = Path(__file__).parents[3]
SCHEMA = ROOT / "workflow/schemas/config.schema.yaml"
# The paper's rules run without the tool.
HAS_STATION_TOOL = (ROOT / "tools/tlets_stations/__init__.py").is_file()


def project_yaml(path: str | Path) -> Json:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return yaml.load((ROOT / path).read_bytes(), loader)


def settings_in(config: Json) -> Settings:
    """The settings in the config. Here the default of `estimator` is "paper"."""
    given: Json = {"estimator": "paper"}
    for name, option in options_of(Settings).items():
        home = config.get(option.section, {}) if option.section else config
        if (option.key or name) in home:
            given[name] = home[option.key or name]
    return Settings(**given)


def checked_config(config: Json) -> Json:
    """The config with every value in its right type, or else an error."""
    from snakemake.exceptions import WorkflowError
    from snakemake.utils import validate

    config = _typed(config, project_yaml(SCHEMA))
    if "odd_seasons" in config:  # a config of an earlier release
        config["faults"] = config.pop("odd_seasons")
    config.pop("coverage", None)  # likewise; that study is now a script in evidence/
    try:
        validate(config, str(SCHEMA), set_default=False)
        settings_in(config)
        _check_studies(config)
    except WorkflowError as error:
        raise InputError(
            f"the config is not valid:\n  {_describe(error.__context__)}"
        ) from None
    except InputError as error:
        raise InputError(f"the config is not valid:\n  {error}") from None
    return config


def _check_studies(config: Json) -> None:
    bundled = project_yaml("config/config.yaml")["studies"]
    for name, study in config["studies"].items():
        with naming(f"studies.{name}"):
            _check_keys(study or {})
            _check_is_the_record(study or {}, bundled.get(name) or {})
    with naming("network"):
        _check_keys(config.get("network") or {})
    for name, site in (config.get("attribution") or {}).get("sites", {}).items():
        with naming(f"attribution.sites.{name}"):
            _check_is_the_record(site or {}, {})
    for name, file in (config.get("families") or {}).items():
        if file and not Path(file).is_file():
            raise InputError(
                f"families.{name}: there is no file {file}; "
                f"give its path from {Path.cwd()}"
            )


def _check_keys(study: Json) -> None:
    parse_season(study.get("season"))
    parse_years(study.get("years"))
    if HAS_STATION_TOOL:
        from tlets_stations.question import check_keys

        check_keys(study)


def _check_is_the_record(study: Json, bundled: Json) -> None:
    """Refuse a file whose results would bear the name or credit of another record."""
    key = "path"
    if "anomalies" in study and "anomalies" not in bundled:
        key = "anomalies"
    if key not in study:
        return
    file = study[key]
    is_bundled = file == bundled.get(key)
    promised = study.get("sha256")
    if is_bundled and not promised:
        return
    found = checksum(file) if Path(file).is_file() else None
    if key == "path" and found and promised and found != promised.lower():
        raise InputError(
            f"{file} does not have this study's sha256; "
            "give other data a study of its own"
        )
    known = bundled.get("sha256")
    if "path" in bundled:
        known = checksum(ROOT / bundled["path"])
    if is_bundled or (found and found == known):
        return
    labels = [one for one in ("name", "credit", "expect") if one in bundled]
    kept = [one for one in labels if study.get(one) == bundled[one]]
    if not kept:
        return
    problem = (
        f"{file} is not known to be this study's record, but would keep its "
        f"{' and '.join(kept)}; give it a study of its own, under another key"
    )
    if "expect" in kept:
        problem += (
            "; a HadISD file of this station needs no path, only a place in data/"
        )
    raise InputError(problem)


def _typed(value: object, schema: object) -> Any:
    """`value` as the schema says, since nested values of --config come as text."""
    if not isinstance(schema, dict):
        return value
    if isinstance(value, dict):
        known = schema.get("properties", {})
        others = schema.get("additionalProperties")
        return {
            key: _typed(item, known.get(key, others)) for key, item in value.items()
        }
    if isinstance(value, list):
        return [_typed(item, schema.get("items")) for item in value]
    if not isinstance(value, str):
        return value
    kinds = schema.get("type", "string")
    if "string" not in kinds or (value == "null" and "null" in kinds):
        for read in (json.loads, float):
            with suppress(ValueError):
                return read(value.lower())
    if value.startswith("config/") and not Path(value).exists():
        return os.path.relpath(ROOT / value)  # a bundled file, under --directory
    return value


def _describe(error: Any) -> str:
    """The words for a ValidationError of jsonschema, which has no types."""
    where = "".join(f"{part}." for part in error.absolute_path)
    if error.validator != "additionalProperties":
        message = error.schema.get("errorMessage", error.message)
        return f"{where.rstrip('.') or 'top level'}: {message}"
    known = error.schema["properties"]
    unknown = [key for key in error.instance if key not in known]
    return "\n  ".join(
        f"unknown key {where}{key}; {suggestion(str(key), known, 'keys here')}"
        for key in unknown
    )
