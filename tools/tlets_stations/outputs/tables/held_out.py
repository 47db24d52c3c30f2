"""Errors on unseen seasons: of one record, and pooled over several."""

from tlets._support.display import number
from tlets._support.table import Table
from tlets.estimate.anomalies import Record
from tlets.estimate.families import PAPER_MODEL
from tlets_stations.families import title
from tlets_stations.skill.calibration import WELL_FILLED, pooled_calibration
from tlets_stations.skill.forecasts import METHODS
from tlets_stations.skill.scorecard import Scorecard, pooled_errors, pooled_skill
from tlets_stations.skill.validation import Validation, shown

TITLES = {"run_mean": "Mean run", "run_rms": "Root-mean-square run"} | {
    f"sum{n}": f"Sum of {n}" for n in (3, 7, 24)
}
PROTOCOL = (
    "Each model is fitted to half of the record and scored on the other half, both ways round. The error is the mean "
    "of |log(model / observed)| over the levels; in brackets, its ratio to that of the paper's model."
)


def validation(record: Record, validation: Validation) -> Table:
    caption = (
        f"Held-out error on the anomalies, on {validation.split}. {record.origin.name}, {record.period}."
    )
    if validation.problem:
        return Table(caption, ["Not scored"], [[validation.problem]], [{"problem": validation.problem}])
    return _errors(caption, [validation])


def errors(cards: list[Scorecard]) -> Table:
    return _errors(f"Held-out error on the anomalies. {subject(cards)}.", [card.validation for card in cards])


def _errors(caption: str, validations: list[Validation]) -> Table:
    pooled, scored = pooled_errors(validations), shown(validations)
    return Table(
        caption,
        ["Model", *(TITLES[name] for name in scored)],
        [
            [
                title(family),
                *(f"{number(row[name], 3)} ({number(row[f'ratio_{name}'])})" for name in scored),
            ]
            for family, row in pooled.items()
        ],
        [{"family": family} | row for family, row in pooled.items()],
        PROTOCOL,
    )


def records(cards: list[Scorecard]) -> Table:
    ratios = [pooled_errors([card.validation])["free_tail"] for card in cards]
    scored = shown([card.validation for card in cards])
    return Table(
        f"The free tail's held-out error, as a ratio to that of the {title(PAPER_MODEL).lower()} model.",
        ["Record", "Period", *(TITLES[name] for name in scored), "Recommended"],
        [
            [
                c.name,
                c.period,
                *(number(r[f"ratio_{name}"]) for name in scored),
                title(c.validation.recommended),
            ]
            for c, r in zip(cards, ratios, strict=True)
        ],
        [
            {"record": c.name, "period": c.period, "family": family}
            | row
            | {"recommended": family == c.validation.recommended}
            for c in cards
            for family, row in pooled_errors([c.validation]).items()
        ],
        "These are errors on the anomalies. The family is recommended by its error in actual spells. "
        "The CSV has every family.",
    )


def orders(cards: list[Scorecard]) -> Table:
    name = "({},{})".format
    return Table(
        "Held-out TPDF error of each order (p,q) of the transformed-linear ARMA.",
        ["Record", *(name(*order) for order in cards[0].orders.orders), "Chosen"],
        [[c.name, *(number(error, 4) for error in c.orders.errors), name(*c.orders.order)] for c in cards],
        [
            {"record": c.name, "p": p, "q": q, "ss": error, "chosen": (p, q) == c.orders.order}
            for c in cards
            for (p, q), error in zip(c.orders.orders, c.orders.errors, strict=True)
        ],
        "The error is the sum of squares against the other half's TPDF. The simplest order within 25% of the least is "
        "chosen.",
    )


def forecasts(cards: list[Scorecard]) -> Table:
    pooled = pooled_skill(cards)
    return Table(
        f"Held-out forecasts from anomalies above their 95th percentile. {subject(cards)}.",
        ["Hours ahead", "Method", "Forecasts", "In the 90% interval", "With ties halved", "Quantile loss"],
        [
            [
                str(row["lead_hours"]),
                METHODS[row["method"]],
                f"{row['forecasts']:,}",
                f"{row['coverage']:.1%}",
                f"{row['coverage_ties_halved']:.1%}",
                f"{row['quantile_loss']:.3f} {row['unit']}".strip(),
            ]
            for row in pooled
        ],
        pooled,
        "The loss is the mean pinball loss of the 5%, 50% and 95% quantiles; less is better. Every forecast counts "
        "alike, so a longer record weighs more. Rounded values often equal a limit of the interval: the first share "
        "counts them as inside, and the second as half inside.",
    )


def calibration(cards: list[Scorecard]) -> Table:
    pooled = pooled_calibration([entry for card in cards for entry in card.calibration])
    events = {"pass": "{} after {} h", "last": "{} throughout {} h"}
    side = "below" if pooled and pooled[0]["quantile"] < 0.5 else "above"
    rows = []
    for whole in (row for row in pooled if row["bin"] == "all"):
        same = ("event", "hours", "quantile")
        gaps = [
            row["forecast"] - row["observed"]
            for row in pooled
            if row is not whole
            and all(row[key] == whole[key] for key in same)
            and row["forecasts"] >= WELL_FILLED
        ]
        rows.append(
            [
                events[whole["event"]].format(side.capitalize(), whole["hours"]),
                f"{whole['quantile']:g}",
                f"{whole['forecasts']:,}",
                *(number(whole[name], 3) for name in ("forecast", "observed")),
                f"{max(gaps, key=abs):+.3f}" if gaps else "too few",
                *(number(whole[name], 4) for name in ("brier", "brier_of_share")),
            ]
        )
    return Table(
        f"Held-out chances of being {side} a quantile of the fitted half. {subject(cards)}.",
        ["Event", "Quantile", "Forecasts", "Mean chance", "Happened", "Worst bin", "Brier", "Brier of share"],
        rows,
        pooled,
        f"The chances fall into five bins. Of those with {WELL_FILLED} forecasts or more, the worst has the widest gap "
        "of mean chance less share that happened. The Brier score is the mean squared error of the chance; the last "
        "column gives it for the fitted half's plain share of the event. The CSV has every bin.",
    )


def subject(cards: list[Scorecard]) -> str:
    return f"{cards[0].name}, {cards[0].period}" if len(cards) == 1 else f"Pooled over {len(cards)} records"
