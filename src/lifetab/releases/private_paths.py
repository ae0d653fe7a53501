"""Keeping the office's own folders out of a release, where the settings give a full path.

A release is rebuilt from its checked tables, so it has no use for them. A path that is relative
to the settings file says nothing of the computer, and is kept.
"""

import json
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from lifetab.releases.manifest import Manifest

if TYPE_CHECKING:  # Planning a run needs this module, and does without pandas.
    import pandas as pd

# The folders of /data/a.csv, ~/a.csv, C:\data\a.csv or \\server\data\a.csv.
_FOLDERS = re.compile(r"(~[^/\\]*|[A-Za-z]:)?[/\\](.*[/\\])?")
_HIDDEN = ".../"


def _shortened(path: str) -> str:
    folders = _FOLDERS.match(path)
    return _HIDDEN + path[folders.end() :] if folders else path


def _with_short_paths(settings: Any) -> Any:
    if isinstance(settings, list):
        return [_with_short_paths(each) for each in settings]
    if not isinstance(settings, dict):
        return settings
    return {
        name: _shortened(value)
        if name == "path" and isinstance(value, str)
        else _with_short_paths(value)
        for name, value in settings.items()
    }


def without_folders(provenance: Manifest) -> Manifest:
    """Files of one name, from several folders, are numbered."""
    inputs: dict[str, str] = {}
    for path, digest in provenance["inputs"].items():
        name, count = _shortened(path), 1
        while name in inputs:
            count += 1
            name = f"{_shortened(path)} ({count})"
        inputs[name] = digest
    return provenance | {"inputs": inputs, "settings": _with_short_paths(provenance["settings"])}


def folders_of(paths: Iterable[str]) -> list[str]:
    """Those of the full paths, the longest first, since one may lie within another."""
    matches = (_FOLDERS.match(path) for path in paths)
    # A lone slash is no secret, and is found in many a sentence.
    folders = {match[0] for match in matches if match and len(match[0]) > 1}
    return sorted(folders, key=len, reverse=True)


def findings_without(folders: list[str], findings: "pd.DataFrame") -> "pd.DataFrame":
    """A finding names the file that it is about, in plain text or within JSON."""
    findings = findings.copy()
    for folder in folders:
        in_json = [json.dumps(folder)[1:-1], json.dumps(folder, ensure_ascii=False)[1:-1]]
        for spelling in (*in_json, folder):
            for column in findings.select_dtypes("str"):
                findings[column] = findings[column].str.replace(spelling, _HIDDEN, regex=False)
    return findings
