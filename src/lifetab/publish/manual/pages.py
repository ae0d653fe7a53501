"""docs/api.md and docs/references.md, as Markdown."""

import re
import textwrap

from lifetab.publish.manual.docstrings import Entry, Topic, entries, public_topics
from lifetab.publish.references import references

_SECTIONS_OF_ENTRIES = ("Parameters", "Attributes", "Returns", "Raises", "Warns")
_LINE_LENGTH = 100  # as in the code


def _call(topic: Topic) -> str:
    lines = textwrap.wrap(
        f"{topic.name}{topic.signature}",
        width=_LINE_LENGTH,
        subsequent_indent="    ",
        break_on_hyphens=False,
    )
    return "\n".join(["```text", *lines, "```"])


def _list_item(entry: Entry) -> str:
    text = f"`{', '.join(entry.names)}`"
    if entry.kind:
        text += f" ({entry.kind})"
    if entry.description:
        text += f": {entry.description}"
    return "- " + textwrap.indent(text, "  ").lstrip()


def _examples(section: str) -> str:
    """The paragraphs of code go in fences, and the sentences between them do not."""
    paragraphs = []
    for paragraph in re.split(r"\n{2,}", section):
        if ">>>" in paragraph:
            paragraph = f"```pycon\n{paragraph}\n```"
        paragraphs.append(paragraph)
    return "\n\n".join(paragraphs)


def _section(heading: str, text: str) -> str:
    if heading in _SECTIONS_OF_ENTRIES:
        items = [_list_item(entry) for entry in entries(text)]
        return f"**{heading}**\n\n" + "\n".join(items)
    if heading == "References":
        return "**[References](references.md):** " + " ".join(text.splitlines())
    if heading == "Examples":
        return f"**{heading}**\n\n{_examples(text)}"
    return f"**{heading}**\n\n{text}"


def api_page() -> str:
    contents = ["| Name | What it is |", "|---|---|"]
    blocks = []
    for topic in public_topics():
        if "." in topic.name:
            blocks.append(f"### {topic.name}")
        else:
            blocks.append(f"## {topic.name}")
            summary = topic.introduction.split("\n\n")[0].replace("\n", " ")
            contents.append(f"| [`{topic.name}`](#{topic.name.lower()}) | {summary} |")
        if topic.signature is not None:
            blocks.append(_call(topic))
        blocks.append(topic.introduction)
        blocks += [_section(heading, text) for heading, text in topic.sections.items()]
    opening = [
        "# Python interface",
        "<!-- Generated from the docstrings by `make generated`. -->",
        "Import these names from `lifetab`. `help` shows the same text.",
        "\n".join(contents),
    ]
    return "\n\n".join([*opening, *blocks]) + "\n"


def references_page() -> str:
    works = [f"- {name}. {references()[name]}" for name in sorted(references(), key=str.lower)]
    blocks = [
        "# References",
        "<!-- Generated from src/lifetab/publish/references.yaml by `make generated`. -->",
        "The other pages and the docstrings cite these works by author and year.",
        "\n".join(works),
    ]
    return "\n\n".join(blocks) + "\n"


def generated_pages() -> dict[str, str]:
    return {"docs/api.md": api_page(), "docs/references.md": references_page()}
