import inspect
from dataclasses import dataclass

import pytest

import cutwork
from cutwork import _params


def undocumented(ctx, s):
    pass


def too_few_arguments(s, flips=3):
    """Lacks the context."""


def no_default(ctx, s, flips):
    """Has no default."""


def wrong_default(ctx, s, flips: int = 0.5):
    """Has a default of another type."""


def list_parameter(ctx, s, flips=(1, 2)):
    """Has a parameter that TOML could not give."""


@dataclass
class Undocumented:
    flips: int = 3


@dataclass
class RefusesItsDefaults:
    """Cannot run as it is."""

    flips: int = 3

    def __post_init__(self):
        raise cutwork.ParamError("flips", "is unlucky")


@pytest.mark.parametrize(
    ("target", "message"),
    [
        (too_few_arguments, r"must take \(ctx, solution\) first"),
        (no_default, "with a default"),
        (wrong_default, "with a default of that type"),
        (list_parameter, "must be an int"),
        (RefusesItsDefaults, "flips is unlucky"),
    ],
)
def test_a_faulty_definition_fails_at_once(target, message):
    with pytest.raises((TypeError, ValueError), match=message):
        cutwork.mutation(target)


def test_serve_wants_decorated_operators_and_a_host():
    with pytest.raises(TypeError, match="has no role"):
        cutwork.serve(undocumented, version="1")
    with pytest.raises(SystemExit, match="cutwork plugin check"):
        cutwork.serve(version="1")


def test_parameters_are_spelled_with_hyphens_outside_python():
    from_signature = inspect.Parameter("max_flips", inspect.Parameter.KEYWORD_ONLY, default=3)
    schema = _params.describe(from_signature)
    assert schema.name == "max-flips"
    assert _params.decode({schema.name: schema.default_value}) == {"max_flips": 3}


@pytest.mark.parametrize("target", [undocumented, Undocumented])
def test_a_docstring_is_optional(target):
    assert cutwork.mutation(target)._description.summary == "It has no description."
