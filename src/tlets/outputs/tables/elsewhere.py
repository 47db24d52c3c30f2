"""Whether the paper's conclusions hold on other records."""

from tlets.analysis.paper.conclusions import Conclusions
from tlets.core.table import Table


def conclusions(concluded: list[Conclusions]) -> Table:
    groups = {
        "Hourly records": [one for one in concluded if one.step_hours < 24],
        "Daily records": [one for one in concluded if one.step_hours >= 24],
        "All": concluded,
    }
    return Table(
        f"On how many of {len(concluded)} other records each conclusion of the paper holds.",
        ["Conclusion", *groups],
        [
            [
                finding.statement,
                *(
                    f"{sum(one.findings[i].holds for one in group)} of {len(group)}"
                    for group in groups.values()
                ),
            ]
            for i, finding in enumerate(concluded[0].findings)
        ],
        [
            {"record": one.name, "period": one.period, "step_hours": one.step_hours} | vars(finding)
            for one in concluded
            for finding in one.findings
        ],
        "ARMA(1,1) contains AR(1) and MA(1), so its sum of squares can hardly fail to be the least. Table 2 is the "
        "mean run length, and Table 3 the quantiles of three-step sums. A model falls short or overshoots by the "
        "sign of its mean log(model / observed) over the levels, however small, and the closest has the least "
        "mean absolute value of it. As in the paper, each model is fitted to the record that it is compared with.",
    )
