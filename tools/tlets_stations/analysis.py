"""An analysis: a station's answers, the paper's method on demand, and its folder."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from tlets._support.arrays import whole
from tlets._support.display import PrintsSummary
from tlets._support.errors import DataWarning, InputError
from tlets._support.files import PathLike
from tlets._support.settings import Settings
from tlets._support.storage import json_text, part_text, plain
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.estimate.catalogue import with_own
from tlets.estimate.families import Estimate, Family, Sample
from tlets.estimate.fitted import FittedModel
from tlets.estimate.marginal import GPD
from tlets.estimate.simulate import Simulation
from tlets.estimate.study import Study, settings_for
from tlets.estimate.summary import observed_summary, paper_summary, record_summary
from tlets.estimate.tpdf import TPDF
from tlets.figures.style import Picture, drawing_on
from tlets_files.preprocess import prepare
from tlets_files.provenance import parts_of
from tlets_stations import store
from tlets_stations.asking.answerer import Fit
from tlets_stations.folder import amend, check_free, locked, publish
from tlets_stations.queries import Queries
from tlets_stations.record import findings
from tlets_stations.record.screened import AS_READ, Screened
from tlets_stations.record.screening import note_faulty_parts
from tlets_stations.report import paper
from tlets_stations.report.outputs import Files, Outputs

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

T = TypeVar("T")


class Analysis(Queries, PrintsSummary):
    """The result of `analyse` or `load`. Everything is computed when it is first used.

    Values are in the unit of the series, which for wind is m/s.
    """

    def __init__(
        self,
        record: Record,
        settings: Settings,
        threads: int = 1,
        families: Iterable[Family] = (),
        fitted: Fit | None = None,
    ) -> None:
        super().__init__(record, settings_for(record, settings), fitted)
        self.threads = whole(threads, "threads", 1)
        self.families = with_own(families)
        self.folder: Path | None = None  # from which it was loaded, with ...
        self.stored: store.Summary = {}  # ... this summary

    def __repr__(self) -> str:
        name, n = self.record.origin.name, len(self.record.values)
        return f"<Analysis: {name}, {self.record.period}, {n:,} values>"

    @cached_property
    def paper(self) -> Study:
        """The paper's method, on the screened record, with any fits that were saved."""
        mapper = partial(_on_threads, self.threads)
        study = Study(self._for_paper.observed, self.settings, self.families, mapper)
        store.restore_fits(study, self.stored)
        return study

    @cached_property
    def _for_paper(self) -> Screened:
        choice = self.settings.faults
        if "gpd" in self.stored:  # as it was screened for the saved fits, if at all
            choice = self.stored.get("paper_faults", AS_READ)
        return Screened(self.record, self.fitted.findings, choice)

    @property
    def gpd(self) -> GPD:
        return self.paper.gpd

    @property
    def tpdf(self) -> TPDF:
        return self.paper.tpdf

    def fit(self, name: str) -> Estimate:
        """One family's fit to the anomalies."""
        return self.paper.fit(name)

    def simulation(self, name: str) -> Simulation:
        """One family's simulated runs and sums."""
        return self.paper.simulation(name)

    @property
    def fits(self) -> dict[str, Estimate]:
        """Each family's fit to the anomalies."""
        return {name: self.fit(name) for name in self.families} | self.paper.known_fits

    @property
    def simulated(self) -> dict[str, Simulation]:
        """Each family's simulated runs and sums."""
        return {name: self.simulation(name) for name in self.families}

    def model(self, family: str = "free_tail") -> FittedModel:
        """One family's model of the anomalies."""
        steps = self.paper.record.steps(self.settings.reach)
        sample = Sample(steps, self.settings, self.paper.gpd)
        return FittedModel(self.paper.family(family), self.fit(family), sample)

    def summary(self) -> Table:
        """The parameters of the GPD and of each family."""
        return self._with_faults(paper.overview(self.paper))

    def conf_int(self) -> "pd.DataFrame":
        """Each quantity's `estimate`, `lower`, `upper` and `kind` of interval."""
        import pandas as pd

        return pd.DataFrame(self.table("intervals").data).set_index("quantity")

    def table(self, name: str = "table2") -> Table:
        """A table by the name of its file, such as "events" or "table2".

        It prints as text, and its `data` has the rows at full precision.
        """
        name = paper.NUMBERED.get(name, name)
        papers = paper.paper_tables(self.paper)
        if name in papers:
            table = self._with_faults(papers[name]())
            is_ours = name.startswith("our_") or name == "intervals"
            return table.labelled(name, self.record.origin, is_ours)
        table = _made(name, Outputs(self).tables, papers)
        return table.labelled(name, self.record.origin, ours=True)

    def _with_faults(self, table: Table) -> Table:
        note = f"{table.note}\n{findings.handled(self._for_paper)}"
        return replace(table, note=note.strip())

    def plot(self, name: str = "figure2", ax: "Axes | None" = None) -> Picture:
        """A figure by the name of its file, such as "return_levels" or "figure2".

        `ax` may hold a matplotlib Axes for each panel.
        """
        name = paper.NUMBERED.get(name, name)
        papers = paper.paper_figures(self.paper)
        with drawing_on(ax):
            if name in papers:
                return papers[name]()
            return _made(name, Outputs(self).figures, papers)

    def plot_return_levels(self, ax: "Axes | None" = None) -> Picture:
        return self.plot("return_levels", ax)

    def to_dict(self, full: bool = True) -> store.Summary:
        """The content of summary.json. What a loaded summary held stays in it."""
        summary = dict(self.stored)
        if full:
            stored = summary.get("models", {})
            try:
                new = [family for family in self.families if family not in stored]
                fresh = paper_summary(self.paper, new)
                fresh["paper_faults"] = self._for_paper.choice
                summary = plain(fresh) | summary
                summary["models"] = stored | plain(fresh["models"])
            except InputError as error:
                problem = f"The paper's method is left out, because {error}."
                warnings.warn(problem, DataWarning, stacklevel=2)
                summary["paper_problem"] = problem
        summary |= plain(observed_summary(self.paper))
        summary |= plain(record_summary(self.record, self.settings))
        summary["settings"] = self.stored.get("settings", {}) | summary["settings"]
        return summary | store.station_summary(self)

    def save(self, folder: PathLike, force: bool = False, full: bool = True) -> None:
        """Write the outputs and report.html. A folder of other work needs `force`.

        `full` adds the paper's six outputs, and every form of each table and figure.
        """
        root = Path(folder)
        is_own = self.folder and self.folder.resolve() == root.resolve()
        if is_own and "earlier" in self.stored:  # keep what removed features stored
            with locked(root):
                amend(root, self.files(full, every_form=full))
            return
        subject = store.subject(self.record)
        check_free(root, subject, force)
        publish(root, self.all_files(full), subject, force)

    def all_files(self, full: bool) -> Files:
        record = part_text(self.record, self.record.marks)
        return self.files(full, every_form=full) | {store.RECORD: record}

    def files(self, with_paper: bool, every_form: bool) -> Files:
        """All that is saved but the record, which never changes."""
        files = Outputs(self).files(every_form)
        summary = self.to_dict(with_paper)
        if with_paper and "gpd" in summary:
            for number in (1, 2, 3):
                files |= self.plot(f"figure{number}").files(f"figures/figure{number}")
                files |= self.table(f"table{number}").files(f"tables/table{number}")
        files[store.MODEL] = part_text(self.fitted, self.record.marks)
        return files | {store.SUMMARY: json_text(summary, indent=1)}


def analyse(
    series: "pd.Series",
    season: str | Sequence[str] | None = None,
    years: str | Sequence[int] | None = None,
    *,
    threads: int = 1,
    families: Iterable[Family] = (),
    below: bool = False,
    **settings: Any,
) -> Analysis:
    """Screen a series, and make it ready for questions.

    Parameters
    ----------
    series
        A dated Series, as `read` gives it, or a plain array of hourly anomalies.
    season, years
        The part to keep, such as ("09-22", "12-22") and (1973, 2019). By default, all.
    threads
        The cores for the paper's simulations. The numbers do not depend on it.
    families
        Model families of your own, to be fitted and simulated beside the paper's.
    below
        Whether the spells of interest are low ones. The paper looks at high values.
    **settings
        The fields of `Settings`, such as `faults="drop"` or `year_start="10-01"`.
    """
    chosen = Settings.given(**settings)
    record = prepare(series, season, years, chosen.gaps, below)
    note_faulty_parts(record, parts_of(series))
    result = Analysis(record, chosen, threads, families)
    for text in [*record.origin.warnings, *findings.findings(result.side().screened)]:
        warnings.warn(text, DataWarning, stacklevel=2)
    return result


def load(
    folder: PathLike,
    threads: int = 1,
    families: Iterable[Family] = (),
    faults: str | None = None,
) -> Analysis:
    """The analysis that `save`, `tlets analyse` or the workflow wrote to `folder`.

    To simulate from a family of your own again, name it in `families`. `faults` may
    settle the record's doubtful values anew, as "keep" or "drop".
    """
    root = Path(folder)
    record, settings, fitted, summary = store.read_folder(root)
    settings = replace(settings, faults=faults or settings.faults)
    result = Analysis(record, settings, threads, families, fitted)
    result.folder, result.stored = root, summary
    store.restore_questions(result, root, summary)
    if "earlier" in summary:
        result.remade = store.REMADE.format(summary["earlier"]["format_version"])
        warnings.warn(result.remade, DataWarning, stacklevel=2)
    return result


def _made(name: str, ours: Mapping[str, Callable[[], T]], papers: Iterable[str]) -> T:
    if name not in ours:
        raise InputError(
            f"name must be one of {', '.join([*ours, *papers])}, not {name!r}; for "
            "those of a question, set result.answer = result.duration(...) first"
        )
    return ours[name]()


def _on_threads(
    threads: int, work: Callable[[int], T], items: Sequence[int], what: str
) -> list[T]:
    from joblib import Parallel, delayed

    return Parallel(threads, backend="threading")(map(delayed(work), items))
