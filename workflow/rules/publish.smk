"""The one rule that writes to the output folder. It runs last, so a failed job leaves the last delivery whole."""


rule publish:
    """Compare the new delivery with the last, give any alerts, and put it in place. The output is a receipt."""
    input:
        subjects=made_by(rules.ingest),
        characteristics=made_by(rules.describe),
        results=made_by(rules.analyse),
        sensitivity=made_by(rules.sensitivity),
        decisions=made_by(rules.decide),
        simulations=made_by(rules.simulate),
        html=made_by(rules.html),
        pdf=made_by(rules.pdf),
        docx=made_by(rules.docx),
        rtf=made_by(rules.rtf),
    output:
        f"{WORK}publish/{{job}}.zip",
    log:
        f"{WORK}logs/publish/{{job}}.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=megabytes,
        runtime=minutes,
    params:
        command=command,
    shell:
        RUN_THE_JOB
