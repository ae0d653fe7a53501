import pytest

from lifetab.intake.schema_files import generated_files

from support import ROOT

FILES = generated_files()


@pytest.mark.parametrize("name", FILES)
def test_the_schemas_of_the_inputs_are_those_declared(name):
    assert (ROOT / name).read_text(encoding="utf-8") == FILES[name], "run `make generated`"
