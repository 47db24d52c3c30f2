# The numbers of Wixson and Cooley (2023) for Grand Lake that could be seen, and the design that they belong to.
# They appear only as labelled comparisons. Of the article itself, only the abstract was seen.
sha256: 2974c323d55fe6949ed5f5047bf4a0b7096c26c3717b87c8faaf9ac0dc3911ad  # of their record
season: 06-01:10-31
before: 1959:1978
after: 2002:2021
event: 2020
order: 15

values_file: grand_lake_authors_frechet.csv
quantile: 4.599664
days: 14
run_lengths: [2, 3, 5, 10]
observed_runs: [0.30, 0.05, 0, 0]
simulated_seasons: 1000
simulated_runs: [0.363, 0.142, 0.052, 0.011]

seen_in:
  values: The data of their R package tpdmethods, at commit c08684c
  quantile: The same data, whose quantile it is
  days: An earlier version of that package's README
  runs: That package's README, at commit c08684c
