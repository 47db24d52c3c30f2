"""What each tuned constant buys: the change in each score when it is taken away.

    python evidence/constants.py DATA [--modules estimate.law ...]

Each fold is fitted once. A trial loads the station tool with one edit of trials.py,
and repeats only the stages that the edit can change. docs/evidence.md has the results.
"""

import argparse
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType, SimpleNamespace
from unittest.mock import patch

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

import forecasts
import forward
import plain
import records
import scores
from asking import Fit
from held_out import COVERAGE
from tlets_stations.record.layout import hours_of_year
from trials import TRIALS

HOURLY = ("viejas", "ellboegen", "722484-53905", "994390-99999")
HOURLY += ("lerwick", "march_temperature")
DAILY = ("fort_collins_lowest", "san_martino_rain", "cauquenes", "ngaruroro")
CHANGED = ("marylebone_no2", "heathrow", "fort_collins_lowest")
SHORT = 3  # seasons
STEPS = np.array(scores.DURATIONS)
# Each imports only those before it.
MODULES = ["model.cycle", "model.marginal", "model.climate", "model.matching"]
MODULES += ["model.model", "estimate.rates", "estimate.law", "estimate.estimator"]
MODULES += ["estimate.months", "estimate.predictor"]

Tool = SimpleNamespace
Losses = Iterator[tuple[str, float]]


def edited_tool(edited: str = "", old: str = "", new: str = "") -> Tool:
    """A copy of the modules, with one edit. Each is under the last part of its name."""
    tool = Tool()
    originals = [import_module(f"tlets_stations.{name}") for name in MODULES]
    for name, original in zip(MODULES, originals, strict=True):
        path = original.__file__
        source = Path(path).read_text(encoding="utf-8")
        if name == edited:
            if source.count(old) != 1:
                raise ValueError(f"{name} must have {old!r} once; mend trials.py")
            source = source.replace(old, new)
        module = ModuleType(original.__name__)
        sys.modules[module.__name__] = module
        exec(compile(source, path, "exec"), vars(module))
        setattr(tool, name.split(".")[1], module)
    sys.modules.update({module.__name__: module for module in originals})
    # For speed, fewer seasons are simulated, and only the scored durations are fitted.
    tool.estimator.BATCHES = 1
    tool.estimator.DURATIONS = list(scores.DURATIONS)
    return tool


def error_and_interval(name: str, told: ArrayLike, observed: ArrayLike) -> Losses:
    """The absolute error, and the interval score, of an estimate with its limits."""
    estimate, lower, upper = np.asarray(told)
    missed = np.maximum(lower - observed, 0) + np.maximum(observed - upper, 0)
    yield name, np.nansum(abs(estimate - observed))
    yield f"{name} interval", np.nansum(upper - lower + 2 / 0.05 * missed)


class Fold:
    """One fit, the stages of its answers, and what happened in the unseen seasons."""

    def __init__(self, tool: Tool, fit: Fit, seen: pd.Series, unseen: pd.Series):
        self.record = fit.result.side().screened.used
        self.seen = fit.sign * seen
        self.unseen = fit.sign * unseen
        self.model = tool.model.fit_model(self.record)
        self.estimator = tool.estimator.Estimator(self.record, self.model, seed=1)
        self.maxima = self.estimator._maxima(lull=0)
        self.blends = self.what_is_blended(tool, self.estimator)
        self.modelled = cache(tool.months._modelled)
        self.counted = cache(tool.months._counted)
        self.spells = cache(self._spells)
        self.months = cache(self._months)
        self.held = [plain.sustained_maxima(self.unseen, steps) for steps in STEPS]

    def what_is_blended(self, tool: Tool, estimator) -> dict[float, tuple]:
        """For each level, the arguments that the estimator gives to `blend`."""
        found = {}
        for level in np.ravel(list(scores.LEVELS.values())):
            threshold = self.record.sign * plain.threshold_at(self.seen, level)
            estimator._rates.clear()
            with patch.object(tool.estimator, "blend") as blend:
                estimator.rates(threshold)
            found[level] = blend.call_args.args
        estimator._rates.clear()
        return found

    def losses(self, tool: Tool, module: str) -> Losses:
        if module in ("", "estimate.months"):
            yield from self.month_losses(tool)
        if module == "estimate.months":
            return
        model, maxima, blends = self.model, self.maxima, self.blends
        if module in ("model.matching", "model.model"):
            model = tool.model.fit_model(self.record)
        elif module.startswith("model"):
            model = replace(model, climate=tool.climate.fit_climate(self.record))
        if model is not self.model:
            estimator = tool.estimator.Estimator(self.record, model, seed=1)
            maxima = estimator._maxima(lull=0)
            blends = self.what_is_blended(tool, estimator)
        marginal = model.climate.marginal
        law = tool.law.fit_law(maxima, marginal, 0)
        yield from self.level_losses(law.level(scores.PERIODS, STEPS))
        for level, (hazard, *tallies, _, exposure, error) in blends.items():
            threshold = plain.threshold_at(self.seen, level)
            longest = hazard.shape[1]
            hazard = law.hazard(marginal.edge(threshold), np.arange(1, longest + 1))
            layout = self.estimator.layout
            seen = tool.estimator.spells_above(self.record.signed, layout, threshold)
            dispersion = tool.rates.dispersion_of(seen, layout.seasons, longest)
            rates = tool.rates.blend(hazard, *tallies, dispersion, exposure, error)
            yield from self.rate_losses(rates, level)

    def _spells(self, level: float) -> tuple[np.ndarray, np.ndarray]:
        """By duration and unseen season, the spells and the steps in them."""
        threshold = plain.threshold_at(self.seen, level)
        found = []
        for steps in STEPS:
            spells = scores.spells_in(self.unseen, self.seen, threshold, steps)
            found.append(scores.by_season(spells, self.unseen))
        return np.moveaxis(found, 2, 0)

    def rate_losses(self, rates, level: float) -> Losses:
        counts, times = self.spells(level)
        n = counts.shape[1]
        kind = "extreme" if level in scores.LEVELS["extreme"] else "ordinary"
        told = np.log1p(n * rates.rate[:, STEPS - 1])
        yield from error_and_interval(kind, told, np.log1p(counts.sum(axis=1)))
        told = rates.chance[:, STEPS - 1]
        yield from error_and_interval("chance", told, np.mean(counts > 0, axis=1))
        with np.errstate(invalid="ignore"):
            lengths = times.sum(axis=1) / counts.sum(axis=1)
        told = np.log(rates.length[:, STEPS - 1])
        yield from error_and_interval("length", told, np.log(lengths))

    def level_losses(self, levels: np.ndarray) -> Losses:
        """An interval is scored only if the unseen seasons span its period."""
        for i, j in np.ndindex(levels.shape[1:]):
            told = levels[:, i, j] / self.seen.std()
            maxima = self.held[i] / self.seen.std()
            chance = 1 / scores.PERIODS[j]
            excess = maxima - told[0]
            yield "level", np.mean(excess * ((excess > 0) - chance))
            if len(maxima) * chance >= 1:
                observed = np.quantile(maxima, 1 - chance, method="weibull")
                _, (_, loss) = error_and_interval("level", told, observed)
                yield "level interval", loss

    def _months(self, threshold: float, duration: int) -> pd.DataFrame:
        months = plain.windows(self.unseen, threshold, duration).groupby("month")
        shares = 100 * months["inside"].mean()
        return pd.DataFrame({"share": shares, "wait": months.apply(plain.mean_wait)})

    def month_losses(self, tool: Tool) -> Losses:
        for level, steps in scores.MONTHLY_QUESTIONS:
            threshold = self.seen.quantile(level, interpolation="lower")
            question = self.record, self.record.sign * threshold, steps, 0
            stages = {"_modelled": self.modelled, "_counted": self.counted}
            with patch.multiple(tool.months, **stages):
                found = tool.months.by_month(self.estimator, *question)
            observed = np.log1p(self.months(threshold, steps).loc[found.months])
            share = np.log1p(100 * np.array([*vars(found.share).values()]))
            yield from error_and_interval("share", share, observed["share"].to_numpy())
            wait = np.array([*vars(found.wait_mean).values()]) / self.record.step_hours
            waited = observed["wait"].to_numpy()
            yield from error_and_interval("wait", np.log1p(wait), waited)


class ForecastFold:
    def __init__(self, tool: Tool, name: str, data: Path):
        self.seen, self.unseen = forecasts.halves(name, data)
        self.record = Fit.of_half(self.seen, "high", records.AUTUMN).result.record
        self.climate = tool.climate.fit_climate(self.record)
        stamps = self.unseen.index.tz_localize(None).to_numpy("datetime64[s]")
        self.cells = hours_of_year(stamps)
        self.scores = self.climate.scores(self.unseen.to_numpy(), self.cells)

    def losses(self, tool: Tool, module: str) -> Losses:
        predictor = tool.predictor.Predictor(self.record, self.climate)
        places = forecasts.origins(self.seen, self.unseen)[:200]
        limits = []
        for place in places:
            past = self.scores[place - forecasts.HISTORY : place + 1]
            paths = predictor.paths(past, self.cells[place])[:, forecasts.LEADS - 1]
            limits.append(np.quantile(paths, forecasts.SHARES, axis=0))
        ahead = places[:, None] + forecasts.LEADS
        limits = np.swapaxes(limits, 0, 1).reshape(len(forecasts.SHARES), -1)
        values = self.climate.values(limits, self.cells[ahead.ravel()])
        values = values.T.reshape(*ahead.shape, -1)
        found = forecasts.score(values, self.unseen.to_numpy()[ahead])
        for lead, row in found.iterrows():
            yield f"loss at {lead}", row["loss"] / self.seen.std()
            yield "inside", row["inside"]


class ChangedFold:
    """The present's rates, scored on the next years, whether or not they are given."""

    def __init__(self, fit: Fit, past: list[pd.Series], future: list[pd.Series]):
        self.present = fit.result.side().present
        self.seen = fit.sign * pd.concat(past)
        self.unseen = fit.sign * pd.concat(future)

    def losses(self, tool: Tool, module: str) -> Losses:
        one = self.present
        estimator = tool.estimator.Estimator(one.record, one.model, 1, one.drift_error)
        for level in forward.LEVELS:
            threshold = plain.threshold_at(self.seen, level)
            rates = estimator.rates(one.record.sign * threshold).rate
            for steps in forward.DURATIONS:
                told = np.log1p(forward.AHEAD * rates[:, steps - 1])
                count = len(plain.spells(self.unseen, threshold, steps))
                yield from error_and_interval("rate", told, np.log1p(count))


def held_out_folds(tool: Tool, data: Path) -> Iterator[tuple[str, Fold]]:
    """Alternate seasons are fitted, and then only a few of the others."""
    for name in HOURLY + DAILY:
        source = records.named(name)
        season = records.AUTUMN if name in HOURLY else None
        seasons = records.complete_seasons(source.read(data), season, COVERAGE)
        few = seasons[1 :: max(len(seasons) // SHORT, 2)][:SHORT]
        others = [one for one in seasons if not any(one is x for x in few)]
        splits = {
            "half": records.alternate(seasons, 0),
            "short": (pd.concat(few), pd.concat(others)),
        }
        for side in source.sides:
            for split, (seen, unseen) in splits.items():
                yield split, Fold(tool, Fit.of_half(seen, side, season), seen, unseen)


def forecast_folds(tool: Tool, data: Path) -> Iterator[tuple[str, ForecastFold]]:
    for name in forecasts.NAMES:
        yield "forecast", ForecastFold(tool, name, data)


def changed_folds(tool: Tool, data: Path) -> Iterator[tuple[str, ChangedFold]]:
    for source in records.THIRTEEN:
        if source.name in CHANGED:
            for past, future in forward.cuts(source, data):
                fit = Fit(pd.concat(past), source.sides[0], season=None)
                if fit.result.side().drift:
                    yield "changed", ChangedFold(fit, past, future)


def try_modules(modules: list[str], folds_of, data: Path) -> None:
    """Print each trial's changes of the scores, in percent. Above 0 is worse."""
    whole = edited_tool()
    tools = {("", ""): whole}
    for module in modules:
        for name, old, new in TRIALS[module]:
            tools[module, name] = edited_tool(module, old, new)
    totals = defaultdict(lambda: defaultdict(float))
    for split, fold in folds_of(whole, data):
        for (module, name), tool in tools.items():
            if module == "model.matching" and split == "short":  # for speed
                continue
            for score, loss in fold.losses(tool, module):
                totals[module, name, split][score] += loss
    table = pd.DataFrame.from_dict(totals, orient="index").sort_index()
    changes = 100 * (table.drop("").div(table.loc["", ""], level=2) - 1)
    print(changes.to_string(float_format="{:.1f}".format, na_rep=""), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of records")
    parser.add_argument("--modules", nargs="+", choices=TRIALS, default=list(TRIALS))
    arguments = parser.parse_args()
    special = {
        "estimate.estimator": changed_folds,
        "estimate.predictor": forecast_folds,
    }
    by_folds = defaultdict(list)
    for module in arguments.modules:
        by_folds[special.get(module, held_out_folds)].append(module)
    for folds_of, modules in by_folds.items():
        try_modules(modules, folds_of, arguments.data)


if __name__ == "__main__":
    main()
