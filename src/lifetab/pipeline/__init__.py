"""What ties the stages to Snakemake and to the results folder."""
