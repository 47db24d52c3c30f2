from pathlib import Path

ROOT = Path(workflow.basedir)  # not the working folder, under --directory


configfile: "config/config.yaml" if Path("config/config.yaml").is_file() else str(ROOT / "config/config.yaml")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/records.smk"
include: "workflow/rules/paper.smk"  # Section 4: start here
include: "workflow/rules/diagnostics.smk"
include: "workflow/rules/claims.smk"


rule numbered:
    message: "Build Figures 1-3 and Tables 1-3 of every study whose record can be had."
    default_target: True
    input: for_available(numbered_files)


rule theory:
    message: "Check the paper's claims by computation."
    input: THEORY_FIGURES, THEORY_TABLES


# All that goes past the paper.
if HAS_STATION_TOOL:

    include: "workflow/rules/tool.smk"
    include: "workflow/rules/validation.smk"
    include: "workflow/rules/network.smk"
    include: "workflow/rules/attribution.smk"
    include: "workflow/rules/reproduction.smk"
    include: "workflow/rules/targets.smk"

    rule all:
        message: "Build every study whose record can be had and the network if there is one, check the theory, and sum up."
        default_target: True
        input: for_available(study_files), THEORY_FIGURES, THEORY_TABLES, point_to_reproduction, network_files if NETWORK else []


# Snakemake's report needs every file of its target, so its default target is whatever has been built.
if "--report" in [argument.partition("=")[0] for argument in sys.argv] and "--report-after-run" not in sys.argv:

    rule built:
        default_target: True
        input:
            [
                file
                for folder in ("results/*", "results/validation/*")
                for shown in ("figures/*.png", "tables/*.csv")
                for file in sorted(Path().glob(f"{folder}/{shown}"))
            ],
