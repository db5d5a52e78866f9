# The rules state their own threads, memory and run time.
executor: slurm
jobs: 100
latency-wait: 60
retries: 1 # a second attempt gets twice the memory and time
slurm-init-seconds-before-status-checks: 5
# Jobs of a few seconds travel together, several to a submission.
groups:
  - ingest=analysis
  - analyse=analysis
  - simulate=simulation
  - figures=drawing
group-components:
  - simulation=2
  - drawing=2
