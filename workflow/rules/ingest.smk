"""The rules that read the trial's data files.

The files are no inputs to Snakemake, which would go by their dates: their contents are hashed into each job's key.
"""


rule ingest:
    """Read and check the subjects of one analysis and of its sensitivity analyses, and account for every row."""
    output:
        f"{WORK}ingest/{{job}}.zip",
    log:
        f"{WORK}logs/ingest/{{job}}.log",
    priority: urgency
    threads: 1
    resources:
        mem_mb=megabytes,
        runtime=minutes,
    params:
        command=command,
    shell:
        RUN_THE_JOB


rule describe:
    """Read and summarise the subjects' characteristics, in one job for the study."""
    output:
        f"{WORK}describe/{{job}}.zip",
    log:
        f"{WORK}logs/describe/{{job}}.log",
    priority: urgency
    threads: 1
    resources:
        mem_mb=megabytes,
        runtime=minutes,
    params:
        command=command,
    shell:
        RUN_THE_JOB
