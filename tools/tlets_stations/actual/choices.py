"""The main choices behind the answers, with their reasons. docs/evidence.md names the records that tuned them."""

# The law of the values
TAIL_SHARE = 0.02  # the share of the values that the GPD describes; close to the paper's threshold
BROAD_SHARE = 0.1  # the GPD's shape has a normal prior, centred on the shape fitted to this larger share
SHAPE_PRIOR = 0.1  # that prior's standard deviation: about how much wind's shape varies by station
# If this share of the values ties at the maximum, as calms do, it is a bound and no tail is fitted.
POINT_MASS_SHARE = 0.002

# The cycle
CYCLE_SHARES = (
    0.9,
    0.6,
    0.25,
    0.04,
)  # shares above the fitted levels; rarer levels lack the data
STORM_HOURS = (
    30  # a storm of this length counts as one independent value in the annual cycle
)
ADJACENT_LEVEL_PENALTY = (
    10.0  # multiplies the ridge penalty when a level is shrunk toward its neighbour
)

# The dependence
MATCHED_SHARES = (
    0.2,
    0.1,
    0.05,
    0.02,
    0.01,
    0.005,
    0.002,
)  # exceedance rates whose spells are matched
ORDINARY_SHARES = (
    0.5,
    0.35,
)  # further rates for low spells, since people ask about common calms
BEND = 0.6  # for low spells: a quiet period persists, but within it the very lowest values come and go
MATCHED_STEPS = (1, 2, 3, 6, 12, 24, 48)
USUAL_SPREAD = (
    0.15  # the prior standard deviation of a season's shift, in normal scores
)
PRIOR_SEASONS = 3  # the weight, in seasons, of the prior spread or dispersion against the record's own

# The answer
BATCHES = 8  # of a million simulated steps each: enough to show a spell that comes once in centuries
EQUAL_WEIGHT_COUNT = 8.0  # with this many spells in the record, its count and the model have equal weight
USUAL_DISPERSION = (
    1.5  # the prior variance-to-mean ratio of a season's count; storms cluster spells
)
MIN_UPPER_COUNT = 0.1  # the least upper limit of a rate, in spells per record; no record can rule out so few
LENGTH_ERROR = 0.1  # the relative error that remains in a mean length however many spells there are
RATE_ERROR = (
    0.15  # the same for a rate, since no climate or station is quite stationary
)
HALF_LIFE = 2.5  # in seasons, of the weights that favour recent seasons in a changed record's count
MIN_FOR_RECENCY = (
    3  # those weights apply only to spells that come at least this often per season
)
MONTH_PRIOR_SEASONS = 4  # the weight, in seasons, of the model's figure for one month

# The law of the seasons' maxima
# A return level's distance from the mean is multiplied by 1 + this / the number of seasons.
MARGIN_SEASONS = 0.7
SPREAD_PRIOR_SEASONS = (
    20  # the weight, in seasons, of the model's L-scale of the maxima
)
SHAPE_PRIOR_SEASONS = (
    15  # the weight of the prior shape, which depends on the scale of the fit:
)
PLAIN_SHAPE = 0.1  # a little heavier than Gumbel's, since rare kinds of storm are seldom in a record
SHAPE_FALL = 0.04  # its fall per unit of log duration, since a long spell averages over its storm
LOG_SHAPE = -0.3  # for logarithms of the maxima; about that of a lognormal law
BOUNDED_SHAPE = -0.1
WIDE_RANGE = (
    0.3  # the maxima's L-scale over their mean, above which their logarithms are fitted
)
LOG_OFFSET = 0.05  # this share of their mean is added first, so that a value near 0 cannot dominate
MAX_SHAPE_RISE = 0.45  # how far a resample's shape may exceed the prior; with more, a fit to logs has no mean
SHAPE_ERROR, SPREAD_ERROR = (
    0.27,
    0.3,
)  # standard errors of the shape and of the model's log L-scale
