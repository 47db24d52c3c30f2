"""Every constant of the answers that is a choice, with its reason. docs/evidence.md names the records behind them."""

# The law of the values
TAIL_SHARE = 0.02  # of the values, which the GPD describes; about the paper's threshold
BROAD_SHARE = 0.1  # the tail's shape is pulled toward that of this share, which holds many more storms ...
SHAPE_PRIOR = 0.1  # ... with this standard deviation, about what shapes of wind differ by between stations
POINT_MASS_SHARE = (
    0.002  # if this share of values ties at the highest, as calms do, that is a bound, not a tail
)

# The cycle
CYCLE_SHARES = (0.9, 0.6, 0.25, 0.04)  # above the levels at which it is fitted; no rarer one can be
STORM_HOURS = 30  # a storm of this length counts as one independent value in the annual cycle
ADJACENT_LEVEL_PENALTY = 10.0  # the ridge toward the adjacent level, as a multiple of the first's toward 0

# The dependence
MATCHED_SHARES = (0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002)  # above the levels whose spells the fit matches
ORDINARY_SHARES = (0.5, 0.35)  # and these too for low spells, since people ask about common calms
BEND = 0.6  # for low spells: a quiet period persists, but within it the very lowest values come and go
MATCHED_STEPS = (1, 2, 3, 6, 12, 24, 48)
USUAL_SPREAD = 0.15  # of the seasons' levels, in scores
PRIOR_SEASONS = 3  # the weight of the usual spread or dispersion against the record's own

# The answer
BATCHES = 8  # of a million simulated steps, which show a spell that comes once in some hundred years
EQUAL_WEIGHT_COUNT = 8.0  # spells in the record at which it and the model count alike
USUAL_DISPERSION = 1.5  # a season's count has this variance over its mean: one storm can give several spells
MIN_UPPER_COUNT = 0.1  # spells in the record's length; no record can rule out so low a rate
LENGTH_ERROR = 0.1  # the relative error that a mean length keeps however many spells there are
RATE_ERROR = 0.15  # and that which a rate keeps, since no climate or station is quite steady
HALF_LIFE = 2.5  # seasons, of the weights in a changed record's count of common spells ...
MIN_FOR_RECENCY = 3  # ... which are those that come this often in a season
MONTH_PRIOR_SEASONS = 4  # the weight of the model's figure for one month

# The law of the seasons' maxima
MARGIN_SEASONS = (
    0.7  # over the record's seasons, this is how much a level's distance from the mean is enlarged
)
SPREAD_PRIOR_SEASONS = 20  # the weight of the model's spread of maxima
SHAPE_PRIOR_SEASONS = 15  # and that of the usual shape, which depends on the scale of the fit:
PLAIN_SHAPE = 0.1  # a little heavier than Gumbel's, since rare kinds of storm are seldom in a record
SHAPE_FALL = 0.04  # with the log of the duration, since a long spell averages over its storm
LOG_SHAPE = -0.3  # about that of a lognormal law
BOUNDED_SHAPE = -0.1
WIDE_RANGE = 0.3  # the maxima's L-scale over their mean, above which their logarithms are fitted
LOG_OFFSET = 0.05  # of their mean, added before the logarithm, so that one value near 0 does not rule the fit
MAX_SHAPE_RISE = 0.45  # above the usual shape; with more, a law of logarithms would have no mean
SHAPE_ERROR, SPREAD_ERROR = 0.27, 0.3  # how far the shape, and the log of the model's spread, may be off
