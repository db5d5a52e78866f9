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


rule sensitivity:
    """Carry out the sensitivity analyses of one analysis. Some need the level at which its test was decided."""
    input:
        subjects=made_by(rules.ingest),
        results=made_by(rules.analyse),
        decisions=made_by(rules.decide),
    output:
        f"{WORK}sensitivity/{{job}}.zip",
    log:
        f"{WORK}logs/sensitivity/{{job}}.log",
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
