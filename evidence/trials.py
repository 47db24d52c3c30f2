"""The tuned constants of the answers, each with the edit that takes it away.

For each module of the station tool: a name, the text to find, and its replacement.
"""

TRIALS = {
    "model.cycle": [
        ("a cycle for each level", "(0.9, 0.6, 0.25, 0.04)", "(0.25,)"),
        (
            "annual harmonics past two",
            "np.repeat(ANNUAL**3, 2)",
            "np.repeat(np.where(ANNUAL > 2, 1e9, ANNUAL**3), 2)",
        ),
        ("STORM_HOURS", "max(STORM_HOURS / step_hours, 4)", "4"),
        ("NEIGHBOUR_PENALTY", "NEIGHBOUR_PENALTY = 10.0", "NEIGHBOUR_PENALTY = 1.0"),
        ("the pull to a neighbour", "toward[1:])", "0 * toward[1:])"),
        ("hour by date", "np.full(8, 20.0)", "np.full(8, 1e9)"),
        ("a rarer level for rain", "min(SHARES[-1], wet / 5)", "SHARES[-1]"),
    ],
    "model.matching": [
        ("a start for the step", " - [0, shorter, shorter, 0.3, 0]", ""),
        ("LOW_SHARES", "LOW_SHARES = (0.5, 0.35)", "LOW_SHARES = ()"),
        ("BEND", 'fixed["bend"] = BEND', "pass"),
        ("10% more error", " + 0.01 * (observed + 1) ** 2", ""),
    ],
    "model.model": [("a season's shift", "MOST_SPREAD = 0.7", "MOST_SPREAD = 0.0")],
    "estimate.law": [
        ("SPREAD_SEASONS", "SPREAD_SEASONS = 20", "SPREAD_SEASONS = 1e-9"),
        ("SHAPE_SEASONS", "SHAPE_SEASONS = 15", "SHAPE_SEASONS = 1e-9"),
        ("PLAIN_SHAPE", "PLAIN_SHAPE = 0.1", "PLAIN_SHAPE = 0.0"),
        ("SHAPE_FALL", "SHAPE_FALL = 0.04", "SHAPE_FALL = 0.0"),
        ("LOG_SHAPE", "LOG_SHAPE = -0.3", "LOG_SHAPE = 0.0"),
        ("BOUNDED_SHAPE", "            BOUNDED_SHAPE,", "            0.0,"),
        ("WIDE_RANGE", "WIDE_RANGE = 0.3", "WIDE_RANGE = 1e9"),
        ("LOG_OFFSET", "LOG_OFFSET = 0.05", "LOG_OFFSET = 0.0"),
        ("MARGIN", "MARGIN = 0.7", "MARGIN = 0.0"),
        ("SHAPE_ERROR", "normal(shape, SHAPE_ERROR", "normal(shape, 0"),
        ("SPREAD_ERROR", "SPREAD_ERROR * errors", "0 * errors"),
        ("SPREAD_SLOPE", "SPREAD_SLOPE = 0.15", "SPREAD_SLOPE = 0.0"),
        ("a cap on the model's spread", "if n >= 5:  # rare", "if False:  # rare"),
        ("the model's mean", "max(4 - n, 0) / 2", "1e-9"),
        ("the model's ties", "prior_weight(n * cases)", "0"),
    ],
    "estimate.rates": [
        ("EQUAL_WEIGHT_COUNT", "weight = prior_weight(information)", "weight = 1e-9"),
        ("USUAL_DISPERSION", "USUAL_DISPERSION = 1.5", "USUAL_DISPERSION = 1.0"),
        ("RATE_ERROR", "RATE_ERROR = 0.15", "RATE_ERROR = 0.0"),
        ("LENGTH_ERROR", "LENGTH_ERROR = 0.1", "LENGTH_ERROR = 0.0"),
        ("LEAST_UPPER_COUNT", "LEAST_UPPER_COUNT = 0.1", "LEAST_UPPER_COUNT = 0.0"),
        ("MOST_CLUSTER", "MOST_CLUSTER = 2.0", "MOST_CLUSTER = 1.0"),
        ("MANY", "MANY = 3", "MANY = 1e9"),
        ("the model's rate", "(1 - chance[0]) ** 3", "1.0"),
        ("the law's rate", "(1 - chance[0]) ** 3", "0.0"),
        ("Student's widening", "dispersion * students**2", "dispersion"),
        ("the expected count", "np.maximum(seen.count, prior)", "seen.count"),
    ],
    "estimate.months": [
        ("MODEL_SEASONS", "MODEL_SEASONS = 4", "MODEL_SEASONS = 1e-9"),
        (
            "spells cap the evidence",
            "weight = evidence / (evidence",
            "weight = seasons / (seasons",
        ),
        ("room for one more spell", "3 * one**2", "0"),
        ("a wait's least error", '"wait_variance", 0.01', '"wait_variance", 0'),
        ("a common departure", "common = weights @", "common = 0 * weights @"),
        ("fewer cases if rare", "seasons * min(total, 1)", "seasons"),
    ],
    "estimate.estimator": [
        ("the present's error", "counts[0] / counts[1]", "1"),
    ],
    "estimate.predictor": [
        ("RIDGE", "RIDGE = 20.0", "RIDGE = 1e-3"),
        ("HOUR_WEIGHT", "HOUR_WEIGHT * _clock", "0 * _clock"),
        ("the roughness", "np.log((mean + 0.3) / 1.3)", "0 * mean"),
        ("errors by roughness", "self.powers = slopes", "self.powers = 0 * slopes"),
        ("INFLATION", "scale = INFLATION * ", "scale = "),
        ("INFLATION_PER_SCORE", "INFLATION_PER_SCORE * height", "0 * height"),
        (
            "the regression",
            "weights = np.linalg.solve",
            "weights = 0 * np.linalg.solve",
        ),
    ],
}
