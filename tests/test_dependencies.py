"""pyproject.toml and requirements.lock say what the code needs."""

import ast
import sys
import tomllib
from importlib import metadata

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from support import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]


def imported_libraries():
    modules = set()
    for path in [*ROOT.glob("src/**/*.py"), *ROOT.glob("scripts/*.py")]:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and not node.level:
                modules.add(node.module.partition(".")[0])
            elif isinstance(node, ast.Import):
                modules.update(alias.name.partition(".")[0] for alias in node.names)
    modules -= {"lifetab", *sys.stdlib_module_names}
    libraries_of = metadata.packages_distributions()
    return {canonicalize_name(libraries_of.get(module, [module])[0]) for module in modules}


def test_the_declared_libraries_are_those_that_the_code_imports():
    """The tests run beside the tools, which would hide a library that a user does not have."""
    declared = {canonicalize_name(Requirement(text).name) for text in PROJECT["dependencies"]}
    imported = imported_libraries()
    assert imported - declared == {"snakefmt"}  # for `make generated` alone
    assert declared - imported == {"fontpkg-noto-sans-arabic"}  # its files are read


def test_the_lock_has_a_fitting_pin_for_each_library_and_serves_as_constraints():
    lines = (ROOT / "requirements.lock").read_text(encoding="utf-8").splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    # pip refuses a constraint with extras, and an address would tie the lock to one index.
    assert [pin for pin in pins if pin.extras or pin.url] == []
    versions = {canonicalize_name(pin.name): str(pin.specifier).removeprefix("==") for pin in pins}
    for text in (*PROJECT["dependencies"], *EXTRAS["dev"], *EXTRAS["slurm"]):
        needed = Requirement(text)
        assert versions[canonicalize_name(needed.name)] in needed.specifier, text
