"""The docstrings of the public interface, parted into their numpydoc sections."""

import inspect
import re
import textwrap
from typing import Any, NamedTuple

import lifetab

# A heading is a line with a line of hyphens under it.
_HEADING = re.compile(r"^([A-Z][A-Za-z ]+)\n-{3,}\n", re.MULTILINE)
# Users are given these, and never call their constructors.
_ONLY_RETURNED = ("FittedModel",)


class Entry(NamedTuple):
    """One item of a section such as Parameters, written `names : kind` above its description."""

    names: list[str]
    kind: str
    description: str


class Topic(NamedTuple):
    """A public function, class or method, with a name such as `FittedModel.forecast`."""

    name: str
    subject: Any

    @property
    def docstring(self) -> str:
        # Not inspect.getdoc, which would pass off an inherited docstring as the subject's own.
        return inspect.cleandoc(self.subject.__doc__ or "")

    @property
    def introduction(self) -> str:
        """What stands before the first heading."""
        return _HEADING.split(self.docstring)[0].strip()

    @property
    def sections(self) -> dict[str, str]:
        """The text under each heading."""
        _, *pieces = _HEADING.split(self.docstring)
        headings, texts = pieces[0::2], pieces[1::2]
        return {heading: text.strip("\n") for heading, text in zip(headings, texts, strict=True)}

    @property
    def is_exception(self) -> bool:
        return inspect.isclass(self.subject) and issubclass(self.subject, BaseException)

    @property
    def signature(self) -> inspect.Signature | None:
        """How users call it, without `self` or annotations. None if they do not."""
        if self.is_exception or self.name in _ONLY_RETURNED:
            return None
        parameters = inspect.signature(self.subject).parameters.values()
        return inspect.Signature(
            [each.replace(annotation=each.empty) for each in parameters if each.name != "self"]
        )


def entries(section: str) -> list[Entry]:
    """Each starts at the margin, and its description is indented."""
    found = []
    for text in re.split(r"\n(?=\S)", section):
        first_line, _, description = text.partition("\n")
        names, _, kind = first_line.partition(" : ")
        found.append(Entry(names.split(", "), kind, textwrap.dedent(description).strip()))
    return found


def public_topics() -> list[Topic]:
    """Each name of `lifetab.__all__` in alphabetical order, a class followed by its methods."""
    topics = []
    for name in sorted(lifetab.__all__, key=str.lower):
        subject = getattr(lifetab, name)
        topics.append(Topic(name, subject))
        if inspect.isclass(subject):
            for member_name in vars(subject):
                member = getattr(subject, member_name, None)
                is_method = inspect.isfunction(member) or inspect.ismethod(member)
                if is_method and not member_name.startswith("_"):
                    topics.append(Topic(f"{name}.{member_name}", member))
    return topics
