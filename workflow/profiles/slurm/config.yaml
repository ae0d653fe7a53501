# lifetab run --slurm. The rules declare their own threads, memory and run time.
executor: slurm
jobs: 50
retries: 1  # memory and time that grow with the inputs are doubled for it
latency-wait: 60
set-scatter:
  - regions=16
  - years=8
