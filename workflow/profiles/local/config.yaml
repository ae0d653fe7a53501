# snakemake --workflow-profile workflow/profiles/local
cores: 2
rerun-incomplete: true
scheduler: greedy
