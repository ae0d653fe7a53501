"""Four publications, each made once and read by all the tests of this folder."""

import pytest

from published import projects
from stages import Stages


@pytest.fixture(scope="session")
def register(tmp_path_factory):
    return Stages(projects.write_register(tmp_path_factory.mktemp("register"))).publish()


@pytest.fixture(scope="session")
def north(tmp_path_factory):
    return Stages(projects.write_north(tmp_path_factory.mktemp("north"))).publish()


@pytest.fixture(scope="session")
def faulty_office(tmp_path_factory):
    return Stages(projects.write_faulty_office(tmp_path_factory.mktemp("faulty"))).publish()


@pytest.fixture(scope="session")
def censuses_only(tmp_path_factory):
    return Stages(projects.write_censuses_only(tmp_path_factory.mktemp("censuses"))).publish()
