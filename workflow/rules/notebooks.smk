rule notebook:
    message: "Execute the notebook {wildcards.name}."
    input:
        notebook="notebooks/{name}.ipynb",
        record="config/example/merra2_autumns.csv.gz",
        code=sorted(str(file) for top in ("src", "tools") for file in Path(top).rglob("*.py")),
    output: "results/notebooks/{name}.html"
    log: "results/notebooks/logs/{name}.log"
    resources: mem_mb=1000, runtime=20
    shell:
        "{sys.executable:q} -m nbconvert --to html --execute {input.notebook:q} --output-dir results/notebooks"
        " > {log:q} 2>&1"
