configfile: "config/config.yaml"


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/records.smk"
include: "workflow/rules/paper.smk"  # Section 4: start here
include: "workflow/rules/diagnostics.smk"
include: "workflow/rules/claims.smk"


rule numbered:
    message: "Build Figures 1-3 and Tables 1-3 of every study whose record can be had."
    localrule: True
    input: for_available(numbered_files)


rule theory:
    message: "Check the paper's claims by computation."
    localrule: True
    input: THEORY_FIGURES, THEORY_TABLES


# All that goes past the paper.
if HAS_STATION_TOOL:

    include: "workflow/rules/tool.smk"
    include: "workflow/rules/validation.smk"
    include: "workflow/rules/network.smk"
    include: "workflow/rules/attribution.smk"
    include: "workflow/rules/reproduction.smk"
    include: "workflow/rules/notebooks.smk"
    include: "workflow/rules/targets.smk"

    rule all:
        message: "Build every study whose record can be had and the network if there is one, check the theory, and sum up."
        default_target: True
        localrule: True
        input: for_available(study_files), THEORY_FIGURES, THEORY_TABLES, point_to_reproduction, network_files if NETWORK else []
