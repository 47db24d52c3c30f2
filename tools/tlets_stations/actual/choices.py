"""Every constant of the answers that is a choice, with its reason. docs/evidence.md names the records behind them."""

# The law of the values
TAIL_SHARE = 0.02  # of the values, which the GPD describes; about the paper's threshold
BROAD_SHARE = 0.1  # the tail's shape is pulled toward that of this share, which holds many more storms ...
SHAPE_PRIOR = 0.1  # ... with this standard deviation, about what shapes of wind differ by between stations
PILE = 0.002  # the share of values at the very highest from which that is a limit, as calm is, and no tail

# The cycle
CYCLE_SHARES = (0.9, 0.6, 0.25, 0.04)  # above the levels at which it is fitted; no rarer one can be
STORM_HOURS = 30  # a storm teaches as little about the date as one independent value would
NEIGHBOURLY = 10.0  # how much harder a level is pulled toward the one beside it than the first is toward 0

# Odd seasons: a mean score this far from the others', in their own spread and in that of all values, is no weather.
ODD_IN_SPREADS, ODD_IN_SCORES = 6.0, 1.0

# The dependence
MATCHED_SHARES = (0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002)  # above the levels whose spells the fit matches
ORDINARY_SHARES = (0.5, 0.35)  # and these too for low spells, since people ask about common calms
BEND = 0.6  # for low spells: a quiet period persists, but within it the very lowest values come and go
MATCHED_STEPS = (1, 2, 3, 6, 12, 24, 48)
USUAL_SPREAD = 0.15  # of the seasons' levels, in scores
WORTH_SEASONS = 3  # what a usual figure counts for against a record's own spread or dispersion

# The answer
BATCHES = 8  # of a million simulated steps, which show a spell that comes once in some hundred years
EVEN_WEIGHT = 5.0  # spells in the record at which it and the model count alike
USUAL_DISPERSION = 1.5  # a season's count has this variance over its mean: one storm can give several spells
RAREST = 0.1  # spells in the record's length: no record can show a spell to be rarer, whatever the model says
LENGTH_ERROR = 0.1  # the relative error that a mean length keeps however many spells there are
# Errors that are worked out under a model are too small, because no real record follows the model exactly.
ALLOWANCE = 1.25  # the least factor that gave rare spells and whole years' return levels their coverage
MODELS_MONTH = 3  # the seasons that the model's figure for one month counts for
NEIGHBOURS = 6  # and that its mean with the months on either side counts for, since climate changes smoothly
HIDDEN = 0.05  # the share of the extremes that must lie next to gaps, beyond chance, for that to matter

# Return levels
UNCORRECTED = 0.9  # of its steps, from which a season's maximum is taken as it stands
MODELS_MEAN, MODELS_SPREAD = 0.5, 10  # the seasons that the model's mean and spread of the maxima count for
MAXIMA_SHAPE = 0.05  # a little heavier than Gumbel's, since rare kinds of storm are seldom in a record
