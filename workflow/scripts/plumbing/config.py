"""Checking the workflow's config, with messages that name the key."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from tlets._support.errors import InputError, naming
from tlets._support.settings import Settings, options_of, suggestion
from tlets._support.storage import checksum
from tlets.estimate.anomalies import parse_season, parse_years

ROOT = Path(__file__).parents[3]
SCHEMA = ROOT / "workflow/schemas/config.schema.yaml"
HAS_STATION_TOOL = (
    ROOT / "tools/tlets_stations/__init__.py"
).is_file()  # the paper's rules run without it


def project_yaml(path: str | Path) -> Any:
    return yaml.load(
        (ROOT / path).read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    )


def settings_in(config: dict[str, Any]) -> Settings:
    """The settings in the config. One that is left out has its default, except that `estimator` is then "paper"."""
    given: dict[str, Any] = {"estimator": "paper"}
    for name, option in options_of(Settings).items():
        home = config.get(option.section, {}) if option.section else config
        if (option.key or name) in home:
            given[name] = home[option.key or name]
    return Settings(**given)


def checked_config(config: dict[str, Any]) -> dict[str, Any]:
    """The config with every value in its right type, or an error that says what is wrong."""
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


def _check_studies(config: dict[str, Any]) -> None:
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
                f"families.{name}: there is no file {file}; give its path from {Path.cwd()}"
            )


def _check_keys(study: dict[str, Any]) -> None:
    parse_season(study.get("season"))
    parse_years(study.get("years"))
    if HAS_STATION_TOOL:
        from tlets_stations.question import check_keys

        check_keys(study)


def _check_is_the_record(study: dict[str, Any], bundled: dict[str, Any]) -> None:
    """Refuse a file whose results would appear under the name or credit of another record."""
    key = "anomalies" if "anomalies" in study and "anomalies" not in bundled else "path"
    if key not in study or (study[key] == bundled.get(key) and not study.get("sha256")):
        return
    found = checksum(study[key]) if Path(study[key]).is_file() else None
    if (
        key == "path"
        and found
        and study.get("sha256")
        and found != study["sha256"].lower()
    ):
        raise InputError(
            f"{study[key]} does not have this study's sha256; give other data a study of its own"
        )
    known = (
        checksum(ROOT / bundled["path"]) if "path" in bundled else bundled.get("sha256")
    )
    kept = [
        one
        for one in ("name", "credit", "expect")
        if one in bundled and study.get(one) == bundled[one]
    ]
    if kept and study[key] != bundled.get(key) and not (found and found == known):
        fix = (
            "; a HadISD file of this station needs no path, only a place in data/"
            if "expect" in kept
            else ""
        )
        raise InputError(
            f"{study[key]} is not known to be this study's record, but would keep its {' and '.join(kept)}; "
            f"give it a study of its own, under another key{fix}"
        )


def _typed(value: Any, schema: Any) -> Any:
    """Snakemake hands over the nested values of --config as text, so read them as the schema says."""
    if not isinstance(schema, dict):
        return value
    if isinstance(value, dict):
        known, others = schema.get("properties", {}), schema.get("additionalProperties")
        return {
            key: _typed(item, known.get(key, others)) for key, item in value.items()
        }
    if isinstance(value, list):
        return [_typed(item, schema.get("items")) for item in value]
    kinds = schema.get("type", "string")
    if isinstance(value, str) and (
        "string" not in kinds or (value == "null" and "null" in kinds)
    ):
        for read in (json.loads, float):
            with suppress(ValueError):
                return read(value.lower())
    if (
        isinstance(value, str)
        and value.startswith("config/")
        and not Path(value).exists()
    ):
        return os.path.relpath(ROOT / value)  # a bundled file, under --directory
    return value


def _describe(error: Any) -> str:
    where = "".join(f"{part}." for part in error.absolute_path)
    if error.validator != "additionalProperties":
        return f"{where.rstrip('.') or 'top level'}: {error.schema.get('errorMessage', error.message)}"
    known = error.schema["properties"]
    unknown = [key for key in error.instance if key not in known]
    return "\n  ".join(
        f"unknown key {where}{key}; {suggestion(str(key), known, 'keys here')}"
        for key in unknown
    )
