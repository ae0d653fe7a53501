"""The manual's commands, examples, links and claims about the code."""

import ast
import os
import re
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest

from lifetab.pipeline.stages import STAGES, WRITER
from lifetab.settings.load import load_settings

from support import ROOT, needs_posix

PAGES = [ROOT / "README.md", ROOT / "results/README.md", *sorted(ROOT.glob("docs/**/*.md"))]
ARCHITECTURE = (ROOT / "docs/architecture.md").read_text()
PACKAGE = ROOT / "src/lifetab"


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.M | re.S)
    return [(page, text) for page in PAGES for text in pattern.findall(page.read_text("utf-8"))]


def shell(script, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-ec", script],
        cwd=folder,
        env={**os.environ, "PATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@needs_posix
def test_the_tutorial_ends_in_a_verified_release(tmp_path):
    *steps, _ = (text for page, text in blocks("sh") if page.name == "tutorial.md")
    # The demo's test has all the models and paths. Here they would only take time, twice over.
    script = "".join(steps)
    assert script.count("\nforecast:\n") == 1
    quick = "\nforecast:\n  models: [lee_carter]\n  origins: 1\n  paths: 100\n"
    said = shell(script.replace("\nforecast:\n", quick), tmp_path)
    assert "forecast.exclude_years" in said and "are as they were released" in said
    assert "No observed e0" in said and "forecast tables. The largest moves" in said
    assert said.count("completeness done") == 1 and said.count("forecast     done") == 2


@pytest.mark.parametrize(
    "script", [text for _, text in blocks("sh") if re.match("lifetab (model-)?table", text)]
)
@needs_posix
def test_commands_that_print_a_table(script):
    assert "qx" in shell(script, ROOT)


@pytest.mark.parametrize("code", [text for _, text in blocks("python")], ids=lambda _: "")
def test_python_examples(code, monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(code, {})
    assert re.search(r"\d\.\d", capsys.readouterr().out)


@pytest.mark.parametrize("text", [text for _, text in blocks("yaml")], ids=lambda _: "")
def test_examples_of_settings_are_valid(text, tmp_path):
    (path := tmp_path / "lifetab.yaml").write_text(text)
    inputs = load_settings(path).inputs
    assert inputs.deaths or inputs.death_lists


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^)#:]+)(?:#([^)]+))?\)", page.read_text()):
        target = page.parent / name
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
            assert anchor.replace("-", " ") in headings, anchor


def imported_names(path):
    """The dotted names that a module imports, in either form of the statement."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_imports_run_the_way_that_the_architecture_says():
    order = re.findall(r"^\| `(\w+)` \|", ARCHITECTURE, re.M)
    assert set(order) == {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    for path in PACKAGE.rglob("*.py"):
        home = path.relative_to(PACKAGE).parts[0]
        if home in ("__init__.py", "__main__.py"):
            continue  # the public interface and the command stand on top of everything
        allowed = order[: order.index(home) + 1] if home in order else []
        for name in imported_names(path):
            if name.startswith("lifetab."):
                used = name.split(".")[1]
                assert used in allowed or used not in order, f"{path} imports {used}"


def test_the_graph_is_that_of_the_declared_stages():
    [graph] = [text for page, text in blocks("mermaid") if page.name == "architecture.md"]
    drawn = set()
    for line in graph.splitlines():
        drawn.update(pairwise(line.strip().split(" --> ")))
    declared = set()
    for stage in STAGES.values():
        for rule in stage.rules:
            for table in (*rule.reads, *rule.waits_for):
                declared.add((WRITER[table].name, stage.name))
    assert drawn <= declared

    def leads(start, end):
        following = [later for earlier, later in drawn if earlier == start]
        return end in following or any(leads(stage, end) for stage in following)

    assert [arrow for arrow in declared if not leads(*arrow)] == []


def test_the_files_that_the_architecture_names_exist():
    named = set(re.findall(r"`([\w/]+(?:\.py|\.smk|\.txt|/))`", ARCHITECTURE))
    # The recipes' own files do not exist yet.
    named -= set(re.findall(r"as `(\S+)`:\n\n```py\n", ARCHITECTURE))
    paths = []
    for folder in ("src", "scripts", "schemas", "workflow", "tests", "benchmarks"):
        paths += [ROOT / folder, *(ROOT / folder).rglob("*")]
    assert [name for name in named if not any(path.match(name) for path in paths)] == []
