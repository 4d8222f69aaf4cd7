"""One search."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Any, Literal

from . import _inputs, _modellers, _result, _values
from ._call import Call
from ._errors import warn
from ._operator import Operator
from ._options import Pipeline, Time, flags, literal, pipeline_file
from ._result import Progress, Result
from ._values import Start


def solve(
    problem: Any,
    *,
    time: Time | None = None,
    work: float | None = None,
    generations: int | None = None,
    target: float | Decimal | None = None,
    seed: int | None = None,
    threads: int | None = None,
    pipeline: Pipeline = "default",
    set: Mapping[str, Any] | None = None,
    operators: Sequence[Operator] = (),
    from_: Start | Sequence[Start] | None = None,
    fix: Mapping[Any, int] | None = None,
    solutions: int | None = None,
    bound: bool = False,
    sense: Literal["max", "min"] | None = None,
    weight: str | None = "weight",
    progress: bool = False,
    callback: Callable[[Progress], bool | None] | None = None,
    **options: Any,
) -> Result:
    """Search for a maximum cut, or for the best solution of a model.

        result = cutwork.solve([("a", "b", 2), ("b", "c", 1), ("a", "c", 1)], time=1, seed=1)
        result.value       # 3
        result.assignment  # the side, 0 or 1, of "a", "b" and "c"

    The problem is a networkx graph, an adjacency matrix, edges as `(u, v)` or `(u, v, weight)`,
    the path of a file, a model of PuLP or dimod, or what `qubo` or `ising` returns. The attribute
    or column that `weight` names holds the weights, and with None every edge weighs 1. `sense`
    chooses "max" or "min".

    The search ends after `time` seconds, that much counted `work` or that many `generations`, on
    reaching the value `target`, or on proving its answer. With no limit it takes 10 s. The same
    `seed` and `work`, such as 2e9, give the same answer on any machine and number of `threads`.

    `pipeline` is the algorithm, as a built-in name, a path, or a dict with the keys of a pipeline
    file. `set` changes some of its keys, as in `{"step.mutate.rate": 0.05}`. A step may use any of
    your own `operators`.

    `from_` is a result, an assignment or a solution's file to start from, or a list of them. A
    start may lack some labels. `fix` gives some labels a value that they must keep. `solutions=K`
    also returns the K best distinct solutions, and `bound=True` a value that no solution can beat.

    `progress=True` shows a line of progress. `callback` gets a `Progress` at each better value
    and now and then between, and ends the search by returning True. Any other keyword is a flag
    of `cutwork solve`, such as `checkpoint`, `format`, `tolerance` or `distinct`.

    A problem or an option that will not do raises `InputError`. A model with no feasible solution
    raises nothing, so check the result's `feasible`. Ctrl-C raises `Interrupted`, whose `result`
    is the best so far.
    """
    with Call(operators, progress=progress) as call:
        made, path = _inputs.save(problem, weight, call.folder / "problem")
        if made is None:
            options["weight"] = None if weight == "weight" else weight or "none"

        def hear(news: dict[str, Any]) -> None:
            now = Progress(**news)
            best = f"best {now.value}" if now.feasible else "nothing feasible yet"
            call.show(f"{now.seconds:.1f} s  {best}  generation {now.generation}")
            if callback is not None and callback(now):
                call.stop()

        arguments = flags(
            time=time,
            work=work,
            generations=generations,
            target=target,
            seed=seed,
            threads=threads,
            pipeline=pipeline_file(call.folder, pipeline),
            set=[f"{key}={literal(value)}" for key, value in (set or {}).items()],
            from_=_values.start_files(call, from_, made),
            fix=_values.fixed(fix, made),
            solutions=solutions,
            bound=bound,
            sense=sense,
            **options,
        )
        output = call.run(["solve", "--json", *arguments, "--", path], {"progress": hear})
    result = _result.read(output, made, call.news["first"]) if output else None
    if call.raised is not None and result is not None and result.stop == "failed":
        raise call.raised
    call.check(result)
    assert result is not None
    used = {step.get("operator") for step in result.record["steps"]}
    for name in sorted({operator._description.name for operator in operators} - used):
        message = f"no step uses your operator {name!r}; name it in `set` or in the pipeline"
        warn(message)
    return result


def solve_qubo(Q: Any, offset: float | Decimal = 0, **options: Any) -> Result:
    """Minimise offset + Σ Q[i, j] x[i] x[j], where each x is 0 or 1, with the options of `solve`.

    Q is a matrix, or a dict by pairs of labels. Q[i, j] and Q[j, i] both count.
    """
    return solve(_inputs.qubo(Q, offset), **options)


def solve_ising(h: Any, J: Any, offset: float | Decimal = 0, **options: Any) -> Result:
    """Minimise offset + Σ h[i] s[i] + Σ J[i, j] s[i] s[j] over spins, with the options of `solve`.

    h is a dict or a sequence. J is a matrix or a dict by pairs, and J[i, j] and J[j, i] both count.
    """
    return solve(_inputs.ising(h, J, offset), **options)


def solve_polynomial(
    terms: Mapping[Any, Any], vartype: Any = None, offset: float | Decimal = 0, **options: Any
) -> Result:
    """Minimise offset + Σ c x[i] x[j] x[k] ..., with the options of `solve`.

    `terms` is a dict by tuples of any number of labels, in which () is a constant. The variables
    are 0 or 1, or with `vartype="spin"` they are -1 or 1.
    """
    vartype = getattr(terms, "vartype", "binary") if vartype is None else vartype
    return solve(_modellers.polynomial(terms, vartype, offset), **options)
