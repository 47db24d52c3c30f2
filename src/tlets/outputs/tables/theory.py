"""The table of claims, and the measured coverage of the intervals."""

import math
from collections import Counter

from tlets.core.table import Table, number
from tlets.models import FAMILIES, title
from tlets.theory.claims import BORDERLINE, FAILS, HOLDS, REMARK, Checked
from tlets.theory.coverage import Coverage, Covered


def claims(groups: list[Checked]) -> Table:
    every = [claim for group in groups for claim in group.claims]
    verdicts = Counter(claim.verdict for claim in every)
    return Table(
        f"Claims checked by computation. Of {len(every) - verdicts[REMARK]}, {verdicts[HOLDS]} hold and "
        f"{verdicts[FAILS]} do not; borderline: {verdicts[BORDERLINE]}.",
        ["Where", "Claim", "Computed", "Expected", "Tolerance", "Verdict"],
        [
            [c.where, c.statement, f"{c.computed:z.5g}", f"{c.expected:z.5g}", c.tolerance, _loud(c.verdict)]
            for c in every
        ],
        [
            {"where": c.where, "claim": c.statement, "computed": c.computed, "expected": c.expected}
            | {"tolerance": c.tolerance, "verdict": c.verdict}
            for c in every
        ],
        "Numbers under Where are sections of the paper. A claim about several values shows the pair that "
        "disagrees most. For Table 2 and Figure 2, Expected is the paper's published value, and Computed the mean "
        "over series simulated from its published parameters. "
        "A borderline value lies near the edge of its band, inside for "
        "some seeds, and is not unusual as one among so many. A remark was made after the fact, and is no test.",
    )


def _loud(verdict: str) -> str:
    return verdict.upper() if verdict == FAILS else verdict


def coverage(cases: list[Coverage]) -> Table:
    def cell(row: Covered | None) -> str:
        if row is None:
            return ""
        if math.isnan(row.true):
            shares = f"({100 * row.of_endless:.0f})"
        else:
            shares = number(100 * row.of_true, 0)
            shares += f" ({100 * row.of_endless:.0f})" if row.endless != row.true else ""
        return f"{shares}; {number(row.width, 3)}"

    def kind(name: str) -> str:
        return " or ".join(sorted({rows[name].kind for rows in found if name in rows}))

    found = [{row.quantity: row for row in case.rows} for case in cases]
    names = sorted(
        {name: 0 for rows in found for name in rows}, key=lambda name: name.split(".")[0] not in FAMILIES
    )
    return Table(
        "The percentage of intervals that hold the true value, and their median width.",
        ["Quantity", "Kind", *(f"{title(case.family)}, {case.seasons} seasons" for case in cases)],
        [[name, kind(name), *(cell(rows.get(name)) for rows in found)] for name in names],
        [
            {name: x for name, x in vars(case).items() if name != "rows"} | vars(row)
            for case in cases
            for row in case.rows
        ],
        f"From {', '.join(str(case.records) for case in cases)} simulated records, with {cases[0].resamples} resamples "
        "each. In brackets: the percentage that hold the estimate from an endless record, which leaves out the "
        "estimator's bias.",
    )
