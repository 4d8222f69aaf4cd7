"""The columns of a DataFrame of edges, which are found as those of a CSV file are."""

from __future__ import annotations

import re
from typing import Any

from ._errors import InputError
from ._terms import array_of_column

# These follow framework/format/internal/scan/columns.go. A test compares the two.
_OF_AN_END = "(node|vertex|person)?(id|name|label)?"
_SOURCE = f"(source|src|from|start|origin|tail){_OF_AN_END}|(node|vertex|v|id)(1|a|from)|u"
_TARGET = f"(target|tgt|dst|dest|destination|to|end|head){_OF_AN_END}|(node|vertex|v|id)(2|b|to)|v"
_WEIGHT = "(edge)?weights?|w|wt|value|cost"
_ROW_NUMBER = "|id|index|edgeid|unnamed0|no|row|key"


def edges_of_frame(frame: Any, weight: str | None) -> list[Any]:
    """Return each row as its two ends, and its attributes if it has a weight."""
    columns = list(frame.columns)
    weights = _weight_column(columns, weight)
    others = [column for column in columns if column not in weights]
    ends = _named(others, _SOURCE)[:1] + _named(others, _TARGET)[:1]
    numbering = _named(others, _ROW_NUMBER)
    if len(ends) < 2 and len(others) - len(numbering) < 2:
        numbering = _named(others, "unnamed0")  # an "id" may then be an end
    others = [column for column in others if column not in numbering]
    if len(ends) < 2:
        ends = others[:2]
    if len(ends) < 2 or frame[ends].isna().any(axis=None):
        raise InputError("each row of a table of edges needs two vertices")

    others = [column for column in others if column not in ends]
    if weight == "weight" and not weights and others:
        if [str(column) for column in others] != ["2"]:  # as in a frame without names
            raise InputError(
                f"the column {others[0]!r} may hold the weights; give its name or None as weight"
            )
        weights = others
    cells = [frame[end].tolist() for end in ends]
    if weight is not None and weights:
        cells.append([{weight: value} for value in array_of_column(frame[weights[0]])])
    return list(zip(*cells, strict=True))


def _weight_column(columns: list[Any], weight: str | None) -> list[Any]:
    """Return the column that the user or its name marks as the weights, or an empty list."""
    exact = [column for column in columns if str(column).lower() == (weight or "weight").lower()]
    if exact or weight not in (None, "weight") or len(columns) < 3:
        return exact[:1]
    likely = _named(columns, _WEIGHT)
    if len(likely) > 1 and weight is not None:
        raise InputError(f"{likely[0]!r} or {likely[1]!r} may hold the weights; give one as weight")
    return likely[:1]


def _named(columns: list[Any], pattern: str) -> list[Any]:
    """Return the columns whose names match, apart from case, punctuation and a remark."""
    return [
        c for c in columns if re.fullmatch(pattern, re.sub(r"\(.*\)|[\W_]", "", str(c).lower()))
    ]
