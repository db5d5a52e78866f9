"""The rules that compute. Their results are at full precision and in no language."""


rule analyse:
    """Apply every method of one analysis to its subjects."""
    input:
        subjects=made_by(rules.ingest),
    output:
        f"{WORK}analyse/{{job}}.zip",
    log:
        f"{WORK}logs/analyse/{{job}}.log",
    priority: urgency
    threads: 1
    resources:
        mem_mb=megabytes,
        runtime=minutes,
    params:
        command=command,
    shell:
        RUN_THE_JOB


rule vary:
    """Carry out the sensitivity analyses of one analysis."""
    input:
        subjects=made_by(rules.ingest),
    output:
        f"{WORK}vary/{{job}}.zip",
    log:
        f"{WORK}logs/vary/{{job}}.log",
    priority: urgency
    threads: 1
    resources:
        mem_mb=megabytes,
        runtime=minutes,
    params:
        command=command,
    shell:
        RUN_THE_JOB


rule decide:
    """Carry out the testing strategy: the boundaries, and the decision on each hypothesis."""
    input:
        results=made_by(rules.analyse),
    output:
        f"{WORK}decide/{{job}}.zip",
    log:
        f"{WORK}logs/decide/{{job}}.log",
    priority: urgency
    threads: 1
    resources:
        mem_mb=megabytes,
        runtime=minutes,
    params:
        command=command,
    shell:
        RUN_THE_JOB


rule simulate:
    """Estimate the tests' rejection rates in one simulated scenario, or in a few short ones."""
    output:
        f"{WORK}simulate/{{job}}.zip",
    log:
        f"{WORK}logs/simulate/{{job}}.log",
    priority: urgency
    threads: 1
    resources:
        mem_mb=megabytes,
        runtime=minutes,
    params:
        command=command,
    shell:
        RUN_THE_JOB
