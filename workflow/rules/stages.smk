"""A rule for each stage of the plan, named after it. What a stage does is in survlib/pipeline/stages."""

for stage in dict.fromkeys(job.stage for job in plan.jobs):

    rule:
        name:
            stage
        input:
            inputs(stage),
        output:
            WORK + stage + "/{job}.zip",
        log:
            WORK + "logs/" + stage + "/{job}.log",
        localrule: stage == "publish"
        priority: 0 if stage == "publish" else urgency(stage)
        threads: 1
        resources:
            mem_mb=memory(stage),
            runtime=minutes(stage),
        params:
            command=command,
        shell:
            JOB
