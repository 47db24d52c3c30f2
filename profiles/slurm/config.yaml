# ./run --workflow-profile profiles/slurm   (docs/network.md)
executor: slurm
jobs: 100  # in the queue at once
cores: 1  # for one group; the plugin runs its jobs in turn, so more would sit idle
local-cores: 2
group-components:
  stations: 10  # so that a submission carries minutes of work, and asks for less than an hour
default-resources:
  mem_mb: 1000
  runtime: 5
  # slurm_account: my_account
  # slurm_partition: my_partition
latency-wait: 60
keep-going: true
rerun-incomplete: true
scheduler: greedy
quiet: [reason]
