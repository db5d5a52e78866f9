"""What the rules share.

A job's name is `SLOT.KEY`, where the key is a hash of its data, settings, code, templates and dependency versions,
and of the keys of its inputs. So a file that exists is up to date, whatever its date, and no user's text
reaches a pattern or a command.
"""

from survlib.pipeline.forking import job_command

JOB = "{params.command:q} {output:q} > {log:q} 2>&1"


wildcard_constraints:
    job=r"[a-z0-9_-]+\.[0-9a-f]+",


def command(wildcards):
    return job_command()


def inputs(stage):
    return lambda wildcards: [ancient(WORK + path) for path in plan.job(stage, wildcards.job).inputs]


def urgency(stage):
    return lambda wildcards: plan.priority(plan.job(stage, wildcards.job))


def memory(stage):
    return lambda wildcards, attempt: attempt * plan.job(stage, wildcards.job).megabytes


def minutes(stage):
    return lambda wildcards, attempt: attempt * plan.job(stage, wildcards.job).minutes
