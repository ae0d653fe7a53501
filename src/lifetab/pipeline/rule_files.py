"""The files in workflow/rules/, written out from `stages.py`. `make generated` rewrites them.

They are generated, and not built by a loop in the Snakefile, so that a Snakemake user can read
each rule's inputs and outputs by name.
"""

import textwrap
from io import StringIO

from snakefmt.formatter import Formatter
from snakefmt.parser.parser import Snakefile

from lifetab.pipeline.declaration import Need, Rule, Stage, always
from lifetab.pipeline.places import LOGS, path_of
from lifetab.pipeline.stages import STAGES, WRITER
from lifetab.plumbing.bundle import BUNDLE

_NOTICE = "# Generated from src/lifetab/pipeline/stages.py by `make generated`."


def _quoted(table: str) -> str:
    return f'"{path_of(table).as_posix()}"'


def _input_name(table: str) -> str:
    return table.replace("/", "_")


def _part_name(stage: Stage, rule: Rule) -> str:
    """The folder of a rule's temporary tables, which also names its log."""
    if rule.batches_of:
        return "{scatteritem}"
    return rule.name.removeprefix(f"{stage.name}_")


def _part(stage: Stage, rule: Rule) -> str:
    return f'PLAN.part("{stage.name}", "{_part_name(stage, rule)}")'


def _inputs(stage: Stage, rule: Rule) -> list[str]:
    lines = []
    for table in rule.reads:
        surely_made = WRITER[table].runs_if in (always, stage.runs_if)
        if surely_made and table not in rule.only_if:
            lines.append(f"{_input_name(table)}={_quoted(table)}")
        else:
            lines.append(f'{_input_name(table)}=if_needed("{rule.name}", {_quoted(table)})')
    for table in rule.waits_for:
        lines.append(f"{_input_name(table)}=ancient({_quoted(table)})")
    for earlier in stage.rules:
        if earlier.name not in rule.parts:
            continue
        folders = _part(stage, earlier)
        if earlier.batches_of:
            folders = f"gather.{earlier.batches_of}({folders})"
        lines.append(f"{earlier.name}={folders}")
    return lines


def _amount(need: Need) -> str:
    if need.per_megabyte:
        return f"growing({need.least}, per_megabyte={need.per_megabyte})"
    return str(need.least)


def _rule(stage: Stage, rule: Rule) -> str:
    arguments = "--order {params.order:q} --threads {threads}"
    if rule.parts:
        arguments += " --parts " + " ".join(f"{{input.{name}:q}}" for name in rule.parts)
    if rule.name == stage.name:
        outputs = [f"{table.partition('/')[2]}={_quoted(table)}" for table in rule.writes]
        outputs.append(f'stamp=PLAN.stamp("{stage.name}")')
        logs = [f'text="{LOGS.as_posix()}/{stage.name}.log"']
        if stage.has_findings:
            # Snakemake deletes a failed job's outputs, but keeps its logs.
            logs.append(f"findings={_quoted(stage.findings)}")
    else:
        outputs = [f"part=temp(directory({_part(stage, rule)}))"]
        logs = [f'text="{LOGS.as_posix()}/{stage.name}.{_part_name(stage, rule)}.log"']
        arguments += " --into {output.part:q}"

    lines = [f"rule {rule.name}:", f'    """{rule.purpose}"""']

    def section(title: str, items: list[str]) -> None:
        if items:
            lines.append(f"    {title}:")
            lines.extend(f"        {item}," for item in items)

    section("input", _inputs(stage, rule))
    section("output", outputs)
    section("log", logs)
    if rule.batches_of:
        # Batches start together and so end together. Other jobs fill the gaps between them.
        lines.append("    priority: 1")
    lines.append(f"    threads: {rule.threads}")
    section("resources", [f"mem_mb={_amount(rule.megabytes)}", f"runtime={_amount(rule.minutes)}"])
    section("params", [f'order=PLAN.order_file("{stage.name}")'])
    lines += ["    shell:", f'        command("{rule.name}", "{arguments}")']
    return "\n".join(lines) + "\n"


def _stage_file(stage: Stage) -> str:
    settings = ", ".join(name.removesuffix("_") for name in stage.settings)
    remarks = f"The settings in this stage's order: {settings}."
    if stage.files:
        remarks += (
            " The user's files are not Snakemake inputs, which would go by their dates and take"
            " braces in their names for wildcards. Their SHA-256 is in the order and in the stamp."
        )
    heading = [_NOTICE, *textwrap.wrap(remarks, 100, initial_indent="# ", subsequent_indent="# ")]
    text = "\n\n".join(["\n".join(heading) + "\n", *(_rule(stage, rule) for rule in stage.rules)])
    return Formatter(Snakefile(StringIO(text))).get_formatted()


def generated_files() -> dict[str, str]:
    return {f"workflow/rules/{name}.smk": _stage_file(stage) for name, stage in STAGES.items()}


if __name__ == "__main__":
    for name, content in generated_files().items():
        (BUNDLE / name).write_text(content, encoding="utf-8", newline="\n")
