"""Holds the package to the names and signatures that were released.

Run it as a script to print today's.
"""

import dataclasses
import inspect
from pathlib import Path

import cutwork

RELEASES = Path(__file__).parents[3] / ".ci" / "released"

# Only the package makes these, so they may gain fields.
GIVEN_OUT = {"Constraints", "Problem", "Progress", "Report", "Result", "Sums"}


def signature_lines(name, function):
    parameters = inspect.signature(function).parameters.values()
    required = [
        p.name
        for p in parameters
        if p.default is p.empty and p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]
    yield f"{name} requires ({', '.join(required)})"
    for position, p in enumerate(parameters):
        if p.kind not in (p.KEYWORD_ONLY, p.VAR_KEYWORD):
            yield f"{name} has {p.name} at {position}"
        if p.kind is not p.POSITIONAL_ONLY:
            yield f"{name} takes {p.name}" + ("" if p.default is p.empty else f" = {p.default!r}")


def member_names(cls):
    """Includes the attributes that only an instance has."""
    fields = [f.name for f in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    square = cutwork.Graph.from_edges(2, [(0, 1, 1)])
    samples = [square, cutwork.Solution(square), cutwork.Context(square, seed=1)]
    return {
        *vars(cls),
        *fields,
        *(name for sample in samples if type(sample) is cls for name in dir(sample)),
    }


def surface():
    for name in cutwork.__all__:
        value = getattr(cutwork, name)
        yield name
        if inspect.isfunction(value):
            yield from signature_lines(name, value)
        for member in member_names(value) if inspect.isclass(value) else []:
            special = () if name in GIVEN_OUT else ("__init__", "__call__")
            if not member.startswith("_") or member in special:
                yield f"{name}.{member}"
                method = getattr(value, member, None)
                if inspect.isfunction(method) or inspect.ismethod(method):
                    yield from signature_lines(f"{name}.{member}", method)


def test_released_names_are_kept():
    records = RELEASES.glob("*/python.txt")
    released = {line for record in records for line in record.read_text().splitlines()}
    assert "serve" in released
    assert sorted(released - set(surface())) == []


if __name__ == "__main__":
    print(*sorted(set(surface())), sep="\n")
