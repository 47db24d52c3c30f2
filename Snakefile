from pathlib import Path

ROOT = Path(workflow.basedir)  # not the working folder, under --directory
CONFIG = Path("config/config.yaml")
if not CONFIG.is_file():
    CONFIG = ROOT / CONFIG


configfile: str(CONFIG)


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/records.smk"
include: "workflow/rules/paper.smk"  # Section 4: start here
include: "workflow/rules/studies.smk"
include: "workflow/rules/claims.smk"
include: "workflow/rules/elsewhere.smk"
include: "workflow/rules/attribution.smk"
include: "workflow/rules/reproduction.smk"
include: "workflow/rules/manual.smk"


if HAS_STATION_TOOL:

    include: "workflow/rules/tool.smk"
    include: "workflow/rules/network.smk"


def everything(wildcards):
    built = [
        *Path("results").glob("**/figures/*.png"),
        *Path("results").glob("**/tables/*.csv"),
    ]
    if built and not is_running():  # --report needs every file of its target
        return sorted(path for path in built if "stations" not in path.parts)
    LAST_WORDS["page"] = f"Open {Path('results/reproduction.html').resolve()}"
    files = [*for_available(study_files)(wildcards), *rules.reproduction.output]
    if HAS_STATION_TOOL and NETWORK:
        files += rules.network.output
    return files


rule all:
    message:
        "Build every study whose record can be had, check the theory, and sum up."
    default_target: True
    input:
        everything,


rule numbered:
    message:
        "Build Figures 1-3 and Tables 1-3 of every study whose record can be had."
    input:
        for_available(numbered_files),


rule studies:
    message:
        "Build every study whose record can be had."
    input:
        for_available(study_files),


rule paper:
    message:
        "Build the paper's own study, March AFB."
    input:
        lambda _: study_files(PAPER),


rule figures:
    message:
        "Build the figures of the theory and of every available study."
    input:
        files_in("figures"),


rule tables:
    message:
        "Build the tables of the theory and of every available study."
    input:
        files_in("tables"),
