"""The manual's commands, examples, links and claims about the code."""

import ast
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from lifetab.settings.load import load_settings

from support import ROOT

PAGES = [ROOT / "README.md", ROOT / "results/README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.M | re.S)
    return [(page, text) for page in PAGES for text in pattern.findall(page.read_text())]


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


def test_the_tutorial_ends_in_a_verified_release(tmp_path):
    *steps, _ = (text for page, text in blocks("sh") if page.name == "tutorial.md")
    said = shell("".join(steps), tmp_path)
    assert "forecast.exclude_years" in said and "are as they were released" in said
    assert "No observed e0" in said and "forecast tables. The largest moves" in said
    assert said.count("completeness done") == 1 and said.count("forecast     done") == 2


@pytest.mark.parametrize(
    "script", [text for _, text in blocks("sh") if re.match("lifetab (model-)?table", text)]
)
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


def test_imports_run_the_way_that_the_architecture_says():
    order = re.findall(r"^\| `(\w+)` \|", (ROOT / "docs/architecture.md").read_text(), re.M)
    package = ROOT / "src/lifetab"
    assert set(order) == {path.parent.name for path in package.glob("*/__init__.py")}
    for path in package.rglob("[!_]*.py"):
        home = path.relative_to(package).parts[0]
        allowed = order[: order.index(home) + 1] if home in order else []
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("lifetab."):
                used = node.module.split(".")[1]
                assert used in allowed or used not in order, f"{path} imports {used}"
