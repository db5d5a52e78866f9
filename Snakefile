"""snakemake --cores 2 [--configfile STUDY] [--config study=STUDY out=DIR accept=true results_only=true]"""

from survlib.pipeline.snakefile import conclude, open_plan, path_prefix

plan = open_plan(workflow, config)
WORK = path_prefix(workflow, config, plan)

if not WORK:

    workdir: plan.work


rule all:
    """Bring the study's delivery up to date. The target is the receipt of the rule `publish`."""
    input:
        receipt=f"{WORK}{plan.target}",


onsuccess:
    conclude(plan, config)


onerror:
    conclude(plan, config)


include: "workflow/rules/common.smk"
include: "workflow/rules/ingest.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/publish.smk"
