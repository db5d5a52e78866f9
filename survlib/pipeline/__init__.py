"""The Snakemake workflow from the inside.

The ways in are `runner` (the command), `calling` (Python), `snakefile` (Snakemake itself), `job` (one of its jobs), and
`checking` and `computing`, which need no work folder. All of them read a study's data through `reading`.
"""
