"""snakemake --cores 2 [--configfile STUDY] [--config out=DIR]"""

from survlib.pipeline.snakefile import conclude, open_plan

plan = open_plan(workflow, config)


workdir: plan.work


rule all:
    input:
        plan.target,


onsuccess:
    conclude(plan, config)


onerror:
    conclude(plan, config)


include: "workflow/rules/common.smk"
include: "workflow/rules/stages.smk"
