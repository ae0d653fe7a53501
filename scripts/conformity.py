from lifetab.modeltables.stage import COLUMNS_COMPARED, conformity_stage
from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script


def main(job: Job) -> None:
    tables = job.read("tables/life_tables", COLUMNS_COMPARED)
    counts = job.read("tables/single_ages")
    own = job.read("validate/model_coefficients")
    job.write(conformity_stage(tables, counts, own, job.settings))


if __name__ == "__main__":
    run_script(main)
