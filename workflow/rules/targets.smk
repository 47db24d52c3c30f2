"""The targets that need the station tool. docs/workflow.md lists them all."""


rule studies:
    message: "Build every study whose record can be had."
    input: for_available(study_files)


rule paper:
    message: "Build the paper's own study, March AFB."
    input: lambda _: study_files(PAPER)


rule figures:
    message: "Build the figures of every available study."
    input: for_available(lambda study: [file for file in study_files(study) if "/figures/" in file]), THEORY_FIGURES


rule tables:
    message: "Build the tables of every available study."
    input: for_available(lambda study: [file for file in study_files(study) if "/tables/" in file]), THEORY_TABLES


rule elsewhere:
    message: "Try the paper's conclusions on other records."
    input: elsewhere_files


rule attribution:
    message: "Reproduce the companion study."
    input: lambda w: attribution_files(w) or sys.exit("the companion study has no site whose record can be had")


rule validate:
    message: "Score the families, orders and forecasts on unseen seasons of every available study."
    input: for_available(lambda study: expand(rules.score_outputs.output, scored=study))


rule twelve_records:
    message: "Score them on the twelve records, and pool the scores."
    input: expand(rules.score_outputs.output, scored="twelve_records")


rule scores:
    message: "Score them on the network's stations, and pool the scores."
    input: lambda _: expand(rules.score_outputs.output, scored="network") if NETWORK else sys.exit("name the records under network.stations")


rule network:
    message: "Analyse every station of the network."
    input: network_files


rule benchmark:
    message: "Run benchmarks/{params.script}."
    localrule: True
    params: script="compare.py"
    threads: workflow.cores  # so that no other job runs beside it
    shell: "{sys.executable:q} {ROOT:q}/benchmarks/{params.script} results/benchmark"


use rule benchmark as benchmark_waiting with:
    params: script="waiting.py"


use rule benchmark as benchmark_network with:
    params: script="network.py"


rule notebooks:
    message: "Execute the notebooks."
    input: notebooks=code("notebooks/*.ipynb"), code=code("config/example/*.csv.gz", "src/**/*.py", "tools/**/*.py")
    output: [f"results/notebooks/{Path(file).stem}.html" for file in code("notebooks/*.ipynb")]
    log: "results/notebooks/logs/notebooks.log"
    shell: "{sys.executable:q} -m nbconvert --to html --execute {input.notebooks:q} --output-dir results/notebooks > {log:q} 2>&1"


rule docs:
    message: "Make the pictures that the README shows."
    localrule: True
    input: record=code("config/example/merra2_autumns.csv.gz"), figure="results/example/figures/figure2.png"
    output: report="docs/images/report.png", figure="docs/images/figure2.png", graph="docs/images/rules.png"
    shell:
        "cp {input.figure:q} {output.figure:q}"
        " && {sys.executable:q} -m snakemake results/example/figures/figure{{1,2,3}}.png results/example/tables/table{{1,2,3}}.md --rulegraph | dot -Tpng -Grankdir=LR > {output.graph:q}"
        " && {sys.executable:q} -m tlets analyse {input.record:q} --unit m/s --season 09-22:12-22 --threshold 25 --duration 6"
        " --name 'MERRA-2 reanalysis at 50 m' --out results/readme"
        " && {sys.executable:q} {ROOT:q}/scripts/picture.py results/readme/report.html {output.report:q}"
