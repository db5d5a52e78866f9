"""What the rules share.

A rule says which rules it takes its inputs from. The plan, which survlib makes from the study file, says which jobs
each rule has and which of those inputs each job needs. The rule NAME runs survlib/pipeline/stages/NAME.py.

The wildcard `job` is `SLOT.KEY`. The slot is the analysis or the language that the job is for. The key is a hash of
its data, settings, code, templates and dependency versions, and of the keys of its inputs. So a file that exists is up
to date, whatever its date, and no user's text reaches a pattern or a command.
"""

from pathlib import PurePath

from snakemake.exceptions import WorkflowError

from survlib.pipeline.forking import job_command

RUN_THE_JOB = "{params.command:q} {output:q} > {log:q} 2>&1"
JOBS = {PurePath(job.output).stem: job for job in plan.jobs}


wildcard_constraints:
    job=r"[a-z0-9_-]+\.[0-9a-f]+",


def made_by(maker):
    """An input function that gives those outputs of the rule `maker` that a job needs. There may be none."""
    stage = PurePath(maker.output[0]).parent.name

    def outputs(wildcards):
        needed = JOBS[wildcards.job].inputs
        return [ancient(f"{WORK}{path}") for path in needed if plan.by_output[path].stage == stage]

    return outputs


def command(wildcards, input):
    """What runs a job. A rule that left out one of the plan's inputs would start too early, so that is refused."""
    job = JOBS[wildcards.job]
    if len(input) != len(job.inputs):
        makers = sorted({plan.by_output[path].stage for path in job.inputs})
        raise WorkflowError(f"The rule {job.stage} must take an input from each of {', '.join(makers)}.")
    return job_command()


def urgency(wildcards):
    return plan.priority(JOBS[wildcards.job])


def megabytes(wildcards, attempt):
    return attempt * JOBS[wildcards.job].megabytes


def minutes(wildcards, attempt):
    return attempt * JOBS[wildcards.job].minutes
