# ./run --workflow-profile profiles/slurm   (docs/network.md)
executor: slurm
jobs: 100  # in the queue at once
cores: 1  # for one group; the plugin runs its jobs in turn, so more would sit idle
local-cores: 2
default-resources:
  mem_mb: 1000
  runtime: 5  # minutes
  # slurm_account: my_account
  # slurm_partition: my_partition
set-resources:
  answer_questions: {mem_mb: 1500}
  station: {mem_mb: 1500}
  attribute: {mem_mb: 2500, runtime: 10}
  measure_uncertainty: {mem_mb: 1500, runtime: 20}
  fit_grid: {runtime: 20}
  notebooks: {runtime: 20}
# The short jobs of a group go to the queue together.
groups:
  - station=stations
  - preprocess=study
  - observe=study
  - fit_marginal=study
  - estimate_tpdf=study
  - fit_curve=study
  - fit_family=study
  - simulate=study
  - figure1=study
  - figure2=study
  - figure3=study
  - table1=study
  - table2=study
  - table3=study
  - diagnostic_figures=study
  - check_models=study
  - further_tables=study
  - summarise=study
  - comparison=study
  - check_claims=theory
  - theory=theory
group-components:
  stations: 10  # so that a submission carries minutes of work, and asks for less than an hour
latency-wait: 60
keep-going: true
rerun-incomplete: true
scheduler: greedy
quiet: [reason]
