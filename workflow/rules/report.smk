"""The rules that present the results, once for each language. `results_only` leaves them all out."""


rule figures:
    """Draw the figures of one analysis, one simulation or the testing strategy."""
    input:
        results=made_by(rules.analyse),
        sensitivity=made_by(rules.sensitivity),
        decisions=made_by(rules.decide),
        simulations=made_by(rules.simulate),
    output:
        f"{WORK}figures/{{job}}.zip",
    log:
        f"{WORK}logs/figures/{{job}}.log",
    priority: urgency
    threads: 1
    resources:
        mem_mb=megabytes,
        runtime=minutes,
    params:
        command=command,
    shell:
        RUN_THE_JOB


rule html:
    """Write the report as HTML, with a file for each table and figure, and the pages for the PDF."""
    input:
        subjects=made_by(rules.ingest),
        characteristics=made_by(rules.describe),
        results=made_by(rules.analyse),
        sensitivity=made_by(rules.sensitivity),
        decisions=made_by(rules.decide),
        simulations=made_by(rules.simulate),
        figures=made_by(rules.figures),
    output:
        f"{WORK}html/{{job}}.zip",
    log:
        f"{WORK}logs/html/{{job}}.log",
    priority: urgency
    threads: 1
    resources:
        mem_mb=megabytes,
        runtime=minutes,
    params:
        command=command,
    shell:
        RUN_THE_JOB


rule pdf:
    """Lay out the report's pages as a PDF."""
    input:
        pages=made_by(rules.html),
    output:
        f"{WORK}pdf/{{job}}.zip",
    log:
        f"{WORK}logs/pdf/{{job}}.log",
    priority: urgency
    threads: 1
    resources:
        mem_mb=megabytes,
        runtime=minutes,
    params:
        command=command,
    shell:
        RUN_THE_JOB


rule docx:
    """Write the report as a Word file."""
    input:
        subjects=made_by(rules.ingest),
        characteristics=made_by(rules.describe),
        results=made_by(rules.analyse),
        sensitivity=made_by(rules.sensitivity),
        decisions=made_by(rules.decide),
        simulations=made_by(rules.simulate),
        figures=made_by(rules.figures),
    output:
        f"{WORK}docx/{{job}}.zip",
    log:
        f"{WORK}logs/docx/{{job}}.log",
    priority: urgency
    threads: 1
    resources:
        mem_mb=megabytes,
        runtime=minutes,
    params:
        command=command,
    shell:
        RUN_THE_JOB


rule rtf:
    """Write the report as RTF: whole, and a file for each table and figure."""
    input:
        subjects=made_by(rules.ingest),
        characteristics=made_by(rules.describe),
        results=made_by(rules.analyse),
        sensitivity=made_by(rules.sensitivity),
        decisions=made_by(rules.decide),
        simulations=made_by(rules.simulate),
        figures=made_by(rules.figures),
    output:
        f"{WORK}rtf/{{job}}.zip",
    log:
        f"{WORK}logs/rtf/{{job}}.log",
    priority: urgency
    threads: 1
    resources:
        mem_mb=megabytes,
        runtime=minutes,
    params:
        command=command,
    shell:
        RUN_THE_JOB
