"""Every sentence that can be published has a template in every language. Read from the source."""

import ast
import re
from collections import defaultdict
from functools import cache
from typing import get_args

import pytest

from lifetab.publish.glossary import NAMES, PACKAGE, all_said, english_templates
from lifetab.publish.translation import placeholders, templates_of
from lifetab.settings.checks import ADJUSTABLE
from lifetab.settings.model import Settings

LANGUAGES = [
    name for name in get_args(Settings.model_fields["language"].annotation) if name != "en"
]
# Their findings are shown on the terminal, and never published.
FOR_THE_OFFICE = (
    "publish/gates.py",
    "publish/unmatched.py",
    "publish/withdrawals.py",
    "intake/one_series.py",
)
ENGLISH = re.compile(r"(?<![\w.`])[A-Za-z]{2,} | [a-z]{2,}\b")

said = cache(lambda: list(all_said()))
english = cache(english_templates)


def test_keys_and_templates_are_written_out():
    passed_on = [str(each.module.as_posix()) for each in said() if not (each.key and each.english)]
    assert passed_on == ["intake/account.py"]  # whose own `say` is read in its place


def test_a_key_has_one_english_template():
    by_key = defaultdict(set)
    for each in said():
        by_key[each.key].add(each.english)
    assert {key: texts for key, texts in by_key.items() if len(texts) > 1} == {}


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_language_has_every_template_and_no_other(language):
    optional = {f"word.{name}" for name in NAMES}
    assert sorted(english().keys() - templates_of(language).keys() - optional) == []
    assert sorted(templates_of(language).keys() - english().keys()) == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_translation_keeps_the_values_and_the_settings(language):
    def kept(template):
        settings = re.findall(r"`[^`]*`|\b[a-z_]+\.[a-z_]{2,}\b", template)
        return placeholders(template), set(settings)

    differing = []
    for key, template in templates_of(language).items():
        (values, settings), (our_values, our_settings) = (
            kept(template),
            kept(english().get(key, "")),
        )
        if values != our_values or not our_settings <= settings:
            differing.append(key)
    assert differing == []


def published_texts(call):
    """The arguments of this call that become the text of a warning or a note."""
    name, given = ast.unparse(call.func), call.args
    literals = [getattr(argument, "value", None) for argument in given]
    if name.endswith(".add") and len(given) >= 3:
        # The settings can make a warning of some errors.
        is_published = literals[0] != "error" or literals[1] in ADJUSTABLE
        return given[2:3] if is_published else []
    if name.endswith(("account.warn", "account.refuse_anew")):
        return given[1:2]
    if name.endswith("account.refuse") and literals[0] in ADJUSTABLE:
        return given[1:2]
    if name.endswith("account.leave_out"):
        return given[:2]
    if name.endswith(("understood.append", "understood.insert")):
        return given[-1:]
    if name.split(".")[-1] == "say":
        return [keyword.value for keyword in call.keywords]
    return []


def is_plain_english(node, scope, is_value):
    """Follows a name to all that `scope` assigns to it before this line."""
    match node:
        case ast.Constant(value=str() as text):
            return bool(ENGLISH.search(text)) and not text.startswith("`")
        case ast.JoinedStr(values=parts):
            # An f-string makes plain text of any phrase in it, so it may only build a value.
            return not is_value or any(is_plain_english(part, scope, True) for part in parts)
        case ast.BinOp(left=one, right=other) | ast.IfExp(body=one, orelse=other):
            return is_plain_english(one, scope, is_value) or is_plain_english(
                other, scope, is_value
            )
        case ast.Name(id=name):
            for each in sorted(scope[name], key=lambda each: -each.lineno):
                if each.end_lineno < node.lineno:
                    if is_plain_english(each.value, scope, is_value):
                        return True
                    if not isinstance(each, ast.AugAssign):
                        break
    return False


def bare_strings(source):
    """The lines at which plain English is given to a finding."""
    nodes = list(ast.walk(ast.parse(source)))
    lines = set()
    for function in (node for node in nodes if isinstance(node, ast.FunctionDef)):
        scope, own = defaultdict(list), list(ast.walk(function))
        for node in [*nodes[0].body, *own]:
            if isinstance(node, ast.Assign | ast.AugAssign):
                scope[ast.unparse(getattr(node, "target", None) or node.targets[0])].append(node)
        for call in (node for node in own if isinstance(node, ast.Call)):
            is_value = ast.unparse(call.func).endswith("say")
            if any(is_plain_english(text, scope, is_value) for text in published_texts(call)):
                lines.add(call.lineno)
    return sorted(lines)


@pytest.mark.parametrize(
    ("body", "is_bare"),
    [
        ('findings.add("note", "check", "It is so.")', True),
        ('findings.add("note", "check", f"{phrase}.")', True),
        ('findings.add("error", "crude_rate", "It is so.")', True),
        ('text = say("key", "It is.")\n text += " And so."\n account.warn("check", text)', True),
        ('findings.add("note", "check", say("key", "It is {how}.", how="just so"))', True),
        ('findings.add("note", "check", say("key", "It is so") + ".")', False),
        ('findings.add("error", "age_gap", "It is so.")', False),
    ],
)
def test_a_bare_string_is_noticed(body, is_bare):
    assert bool(bare_strings(f"def check():\n {body}")) == is_bare


def test_no_warning_or_note_is_a_bare_string():
    bare = []
    for module in sorted(PACKAGE.rglob("*.py")):
        name, source = module.relative_to(PACKAGE).as_posix(), module.read_text(encoding="utf-8")
        if name not in FOR_THE_OFFICE and re.search(r"findings|account\.|understood|say\(", source):
            bare += [f"{name}:{line}" for line in bare_strings(source)]
    assert bare == []
