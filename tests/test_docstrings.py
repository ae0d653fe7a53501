"""The help of the Python interface: it is complete, its examples run, and the manual has it."""

import doctest
import inspect

import pytest

from lifetab.publish.manual.docstrings import Topic, entries, public_topics
from lifetab.publish.manual.pages import generated_pages
from lifetab.publish.references import full_citation

from support import ROOT

every_topic = pytest.mark.parametrize("topic", public_topics(), ids=lambda topic: topic.name)


def described(topic, *headings):
    """The names that have a description under any of these headings."""
    return {
        name.lstrip("*")
        for heading in headings
        for entry in entries(topic.sections.get(heading, ""))
        if entry.description
        for name in entry.names
    }


def faults(topic):
    found = []
    if not topic.introduction:
        found.append("no summary")
    parameters = set(topic.signature.parameters) if topic.signature else set()
    if inspect.isclass(topic.subject):
        # A class's result is its attributes, and those of a dataclass are its parameters.
        documented = described(topic, "Parameters", "Attributes")
        if not documented and not topic.is_exception:
            found.append("no attributes")
    else:
        documented = described(topic, "Parameters")
        if not described(topic, "Returns"):
            found.append("no result")
    found += [f"{name} is not described" for name in sorted(parameters - documented)]
    takes_any_name = "**" in str(topic.signature)
    if not takes_any_name:
        unknown = described(topic, "Parameters") - parameters
        found += [f"{name} is no parameter" for name in sorted(unknown)]
    if ">>>" not in topic.sections.get("Examples", ""):
        found.append("no example")
    for line in topic.sections.get("References", "").splitlines():
        try:
            full_citation(line)
        except LookupError as error:
            found.append(str(error))
    return found


@every_topic
def test_the_help_is_complete(topic):
    assert faults(topic) == []


def test_every_gap_in_the_help_is_noticed():
    def halved(deaths, age):
        """Half the deaths.

        Parameters
        ----------
        deaths, sex : float
            A count.

        References
        ----------
        Hill (1987).
        Murray and others (2003), Table 3.
        Hill (1988).
        """

    assert faults(Topic("halved", halved)) == [
        "no result",
        "age is not described",
        "sex is no parameter",
        "no example",
        "Hill (1988) names no one work in publish/references.yaml. Add it there.",
    ]


@every_topic
def test_the_examples_give_what_they_show(topic, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest(topic.docstring, {}, topic.name, None, 0)
    report = []
    # pandas pads its tables with spaces at the ends of lines, which a formatter would strip.
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE)
    result = runner.run(examples, out=report.append)
    assert result.attempted > 0
    assert result.failed == 0, "".join(report)


@pytest.mark.parametrize("name", ["docs/api.md", "docs/references.md"])
def test_the_generated_pages_are_current(name):
    is_current = (ROOT / name).read_text(encoding="utf-8") == generated_pages()[name]
    assert is_current, "Run `make generated`."
