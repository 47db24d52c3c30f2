"""The targets that need the station tool. docs/workflow.md lists them all."""


rule studies:
    message: "Build every study whose record can be had."
    localrule: True
    input: for_available(study_files)


rule paper:
    message: "Build the paper's own study, March AFB."
    localrule: True
    input: lambda _: study_files(PAPER)


rule figures:
    message: "Build the figures of every available study."
    localrule: True
    input: for_available(lambda study: output_files(study, "figure")), THEORY_FIGURES


rule tables:
    message: "Build the tables of every available study."
    localrule: True
    input: for_available(lambda study: output_files(study, "table")), THEORY_TABLES


rule elsewhere:
    message: "Try the paper's conclusions on other records."
    localrule: True
    input: elsewhere_files


rule attribution:
    message: "Reproduce the companion study."
    localrule: True
    input: demanded_attribution


rule validate:
    message: "Score the families, orders and forecasts on unseen seasons of every available study."
    localrule: True
    input: for_available(validation_files)


rule twelve_records:
    message: "Score them on the twelve records, and pool the scores."
    localrule: True
    input: validation_files("twelve_records")


rule coverage:
    message: "Measure the coverage of the intervals by simulation."
    localrule: True
    input: rules.table_coverage.output


rule network:
    message: "Analyse every station of the network."
    localrule: True
    input: network_files


rule benchmark:
    message: "Time each stage beside the plain baseline."
    localrule: True
    threads: workflow.cores  # so that no other job runs beside it
    shell: "{sys.executable:q} benchmarks/compare.py results/benchmark"


rule benchmark_waiting:
    message: "Time what a user waits for, beside the first release and pyextremes."
    localrule: True
    threads: workflow.cores
    shell: "{sys.executable:q} benchmarks/waiting.py results/benchmark"


rule benchmark_network:
    message: "Time the workflow on networks of simulated stations."
    localrule: True
    threads: workflow.cores
    shell: "{sys.executable:q} benchmarks/network.py results/benchmark"


rule notebooks:
    message: "Execute the notebooks."
    localrule: True
    input: expand(rules.notebook.output, name=glob_wildcards("notebooks/{name,[^/]+}.ipynb").name)


rule docs:
    message: "Take the picture of the report that the README shows."
    localrule: True
    input: "config/example/merra2_autumns.csv.gz"
    output: "docs/images/report.png"
    shell:
        "{sys.executable:q} -m tlets analyse {input:q} --unit m/s --season 09-22:12-22 --threshold 15 --duration 6"
        " --name 'MERRA-2 reanalysis at 50 m' --out results/readme && {sys.executable:q} scripts/picture.py results/readme/report.html {output:q}"
