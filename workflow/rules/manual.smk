# The notebooks, and the pictures that the README shows.

NOTEBOOKS = sorted(os.path.relpath(path) for path in ROOT.glob("notebooks/*.ipynb"))
EXAMPLE = os.path.relpath(ROOT / "config/example/merra2_autumns.csv.gz")


rule notebooks:
    message:
        "Execute the notebooks."
    input:
        notebooks=NOTEBOOKS,
        record=EXAMPLE,
        code=STAMPS["station"],
    output:
        [f"results/notebooks/{Path(file).stem}.html" for file in NOTEBOOKS],
    log:
        "results/notebooks/logs/notebooks.log",
    shell:
        "{sys.executable:q} -m nbconvert --to html --execute {input.notebooks:q}"
        " --output-dir results/notebooks > {log:q} 2>&1"


rule docs:
    message:
        "Make the pictures that the README shows."
    localrule: True
    input:
        record=EXAMPLE,
        figure="results/buoy/figures/figure2.png",
        code=STAMPS["station"],
    output:
        report="docs/images/report.png",
        figure="docs/images/figure2.png",
        graph="docs/images/rules.png",
    shell:
        """
        cp {input.figure:q} {output.figure:q}
        {sys.executable:q} -m snakemake --rulegraph -- \
            results/buoy/figures/figure{{1,2,3}}.png \
            results/buoy/tables/table{{1,2,3}}.md \
            | dot -Tpng -Grankdir=LR >{output.graph:q}
        {sys.executable:q} -m tlets analyse {input.record:q} --unit m/s \
            --season 09-22:12-22 --threshold 25 --duration 6 \
            --name 'MERRA-2 reanalysis at 50 m' --out results/readme
        {sys.executable:q} {ROOT:q}/scripts/picture.py results/readme/report.html \
            {output.report:q}
        """
