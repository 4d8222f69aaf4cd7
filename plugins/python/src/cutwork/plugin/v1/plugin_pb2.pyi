from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor
LOG_LEVEL_DEBUG: LogLevel
LOG_LEVEL_ERROR: LogLevel
LOG_LEVEL_INFO: LogLevel
LOG_LEVEL_OFF: LogLevel
LOG_LEVEL_TRACE: LogLevel
LOG_LEVEL_UNSPECIFIED: LogLevel
LOG_LEVEL_WARN: LogLevel
ROLE_CROSSOVER: Role
ROLE_INITIALIZER: Role
ROLE_LOCAL_SEARCH: Role
ROLE_MUTATION: Role
ROLE_REPLACEMENT: Role
ROLE_SELECTION: Role
ROLE_UNSPECIFIED: Role

class CancelRequest(_message.Message):
    __slots__ = ["id"]
    ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    def __init__(self, id: _Optional[int] = ...) -> None: ...

class CancelResponse(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class ConnectRequest(_message.Message):
    __slots__ = ["socket"]
    SOCKET_FIELD_NUMBER: _ClassVar[int]
    socket: str
    def __init__(self, socket: _Optional[str] = ...) -> None: ...

class ConnectResponse(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class Constraints(_message.Message):
    __slots__ = ["constants", "digits", "integers", "lower", "objective", "rows", "spelled", "tightened", "upper", "variables"]
    CONSTANTS_FIELD_NUMBER: _ClassVar[int]
    DIGITS_FIELD_NUMBER: _ClassVar[int]
    INTEGERS_FIELD_NUMBER: _ClassVar[int]
    LOWER_FIELD_NUMBER: _ClassVar[int]
    OBJECTIVE_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    SPELLED_FIELD_NUMBER: _ClassVar[int]
    TIGHTENED_FIELD_NUMBER: _ClassVar[int]
    UPPER_FIELD_NUMBER: _ClassVar[int]
    VARIABLES_FIELD_NUMBER: _ClassVar[int]
    constants: _containers.RepeatedScalarFieldContainer[int]
    digits: Sums
    integers: Sums
    lower: _containers.RepeatedScalarFieldContainer[int]
    objective: _containers.RepeatedCompositeFieldContainer[LoadGraphRequest]
    rows: Sums
    spelled: Sums
    tightened: bool
    upper: _containers.RepeatedScalarFieldContainer[int]
    variables: int
    def __init__(self, objective: _Optional[_Iterable[_Union[LoadGraphRequest, _Mapping]]] = ..., variables: _Optional[int] = ..., rows: _Optional[_Union[Sums, _Mapping]] = ..., lower: _Optional[_Iterable[int]] = ..., upper: _Optional[_Iterable[int]] = ..., digits: _Optional[_Union[Sums, _Mapping]] = ..., spelled: _Optional[_Union[Sums, _Mapping]] = ..., constants: _Optional[_Iterable[int]] = ..., tightened: bool = ..., integers: _Optional[_Union[Sums, _Mapping]] = ...) -> None: ...

class DescribeRequest(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class DescribeResponse(_message.Message):
    __slots__ = ["concurrent", "counts_work", "go_source", "operators", "source_files", "version"]
    class GoSourceEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: bytes
        def __init__(self, key: _Optional[str] = ..., value: _Optional[bytes] = ...) -> None: ...
    CONCURRENT_FIELD_NUMBER: _ClassVar[int]
    COUNTS_WORK_FIELD_NUMBER: _ClassVar[int]
    GO_SOURCE_FIELD_NUMBER: _ClassVar[int]
    OPERATORS_FIELD_NUMBER: _ClassVar[int]
    SOURCE_FILES_FIELD_NUMBER: _ClassVar[int]
    VERSION_FIELD_NUMBER: _ClassVar[int]
    concurrent: bool
    counts_work: bool
    go_source: _containers.ScalarMap[str, bytes]
    operators: _containers.RepeatedCompositeFieldContainer[Operator]
    source_files: _containers.RepeatedScalarFieldContainer[str]
    version: str
    def __init__(self, version: _Optional[str] = ..., operators: _Optional[_Iterable[_Union[Operator, _Mapping]]] = ..., concurrent: bool = ..., source_files: _Optional[_Iterable[str]] = ..., counts_work: bool = ..., go_source: _Optional[_Mapping[str, bytes]] = ...) -> None: ...

class LoadGraphRequest(_message.Message):
    __slots__ = ["constraints", "given_weights", "neighbors", "starts", "unit", "weights"]
    CONSTRAINTS_FIELD_NUMBER: _ClassVar[int]
    GIVEN_WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    NEIGHBORS_FIELD_NUMBER: _ClassVar[int]
    STARTS_FIELD_NUMBER: _ClassVar[int]
    UNIT_FIELD_NUMBER: _ClassVar[int]
    WEIGHTS_FIELD_NUMBER: _ClassVar[int]
    constraints: bytes
    given_weights: bytes
    neighbors: bytes
    starts: bytes
    unit: str
    weights: bytes
    def __init__(self, starts: _Optional[bytes] = ..., neighbors: _Optional[bytes] = ..., weights: _Optional[bytes] = ..., unit: _Optional[str] = ..., constraints: _Optional[bytes] = ..., given_weights: _Optional[bytes] = ...) -> None: ...

class LoadGraphResponse(_message.Message):
    __slots__ = []
    def __init__(self) -> None: ...

class Log(_message.Message):
    __slots__ = ["fields", "level", "message"]
    FIELDS_FIELD_NUMBER: _ClassVar[int]
    LEVEL_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    fields: _containers.RepeatedScalarFieldContainer[str]
    level: LogLevel
    message: str
    def __init__(self, level: _Optional[_Union[LogLevel, str]] = ..., message: _Optional[str] = ..., fields: _Optional[_Iterable[str]] = ...) -> None: ...

class Offer(_message.Message):
    __slots__ = ["solution", "work"]
    SOLUTION_FIELD_NUMBER: _ClassVar[int]
    WORK_FIELD_NUMBER: _ClassVar[int]
    solution: Solution
    work: int
    def __init__(self, solution: _Optional[_Union[Solution, _Mapping]] = ..., work: _Optional[int] = ...) -> None: ...

class Offers(_message.Message):
    __slots__ = ["target", "to_beat"]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    TO_BEAT_FIELD_NUMBER: _ClassVar[int]
    target: int
    to_beat: int
    def __init__(self, to_beat: _Optional[int] = ..., target: _Optional[int] = ...) -> None: ...

class Operator(_message.Message):
    __slots__ = ["details", "lanes", "learns", "name", "params", "role", "several_mates", "summary"]
    DETAILS_FIELD_NUMBER: _ClassVar[int]
    LANES_FIELD_NUMBER: _ClassVar[int]
    LEARNS_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    PARAMS_FIELD_NUMBER: _ClassVar[int]
    ROLE_FIELD_NUMBER: _ClassVar[int]
    SEVERAL_MATES_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    details: str
    lanes: int
    learns: bool
    name: str
    params: _containers.RepeatedCompositeFieldContainer[Param]
    role: Role
    several_mates: bool
    summary: str
    def __init__(self, name: _Optional[str] = ..., role: _Optional[_Union[Role, str]] = ..., summary: _Optional[str] = ..., details: _Optional[str] = ..., params: _Optional[_Iterable[_Union[Param, _Mapping]]] = ..., lanes: _Optional[int] = ..., learns: bool = ..., several_mates: bool = ...) -> None: ...

class Outcome(_message.Message):
    __slots__ = ["after", "before"]
    AFTER_FIELD_NUMBER: _ClassVar[int]
    BEFORE_FIELD_NUMBER: _ClassVar[int]
    after: _containers.RepeatedCompositeFieldContainer[Survivor]
    before: _containers.RepeatedCompositeFieldContainer[Solution]
    def __init__(self, before: _Optional[_Iterable[_Union[Solution, _Mapping]]] = ..., after: _Optional[_Iterable[_Union[Survivor, _Mapping]]] = ...) -> None: ...

class Output(_message.Message):
    __slots__ = ["abandoned", "counters", "memory", "parents", "reports", "solutions", "survivors"]
    class CountersEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: int
        def __init__(self, key: _Optional[str] = ..., value: _Optional[int] = ...) -> None: ...
    class ReportsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    ABANDONED_FIELD_NUMBER: _ClassVar[int]
    COUNTERS_FIELD_NUMBER: _ClassVar[int]
    MEMORY_FIELD_NUMBER: _ClassVar[int]
    PARENTS_FIELD_NUMBER: _ClassVar[int]
    REPORTS_FIELD_NUMBER: _ClassVar[int]
    SOLUTIONS_FIELD_NUMBER: _ClassVar[int]
    SURVIVORS_FIELD_NUMBER: _ClassVar[int]
    abandoned: bool
    counters: _containers.ScalarMap[str, int]
    memory: bytes
    parents: _containers.RepeatedCompositeFieldContainer[Parents]
    reports: _containers.ScalarMap[str, float]
    solutions: _containers.RepeatedCompositeFieldContainer[Solution]
    survivors: _containers.RepeatedCompositeFieldContainer[Survivor]
    def __init__(self, solutions: _Optional[_Iterable[_Union[Solution, _Mapping]]] = ..., parents: _Optional[_Iterable[_Union[Parents, _Mapping]]] = ..., survivors: _Optional[_Iterable[_Union[Survivor, _Mapping]]] = ..., counters: _Optional[_Mapping[str, int]] = ..., abandoned: bool = ..., memory: _Optional[bytes] = ..., reports: _Optional[_Mapping[str, float]] = ...) -> None: ...

class Param(_message.Message):
    __slots__ = ["choices", "default_value", "help", "name", "range"]
    CHOICES_FIELD_NUMBER: _ClassVar[int]
    DEFAULT_VALUE_FIELD_NUMBER: _ClassVar[int]
    HELP_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    RANGE_FIELD_NUMBER: _ClassVar[int]
    choices: _containers.RepeatedScalarFieldContainer[str]
    default_value: Value
    help: str
    name: str
    range: Range
    def __init__(self, name: _Optional[str] = ..., default_value: _Optional[_Union[Value, _Mapping]] = ..., help: _Optional[str] = ..., range: _Optional[_Union[Range, _Mapping]] = ..., choices: _Optional[_Iterable[str]] = ...) -> None: ...

class Parents(_message.Message):
    __slots__ = ["first", "second"]
    FIRST_FIELD_NUMBER: _ClassVar[int]
    SECOND_FIELD_NUMBER: _ClassVar[int]
    first: int
    second: int
    def __init__(self, first: _Optional[int] = ..., second: _Optional[int] = ...) -> None: ...

class Range(_message.Message):
    __slots__ = ["max", "min"]
    MAX_FIELD_NUMBER: _ClassVar[int]
    MIN_FIELD_NUMBER: _ClassVar[int]
    max: float
    min: float
    def __init__(self, min: _Optional[float] = ..., max: _Optional[float] = ...) -> None: ...

class RunRequest(_message.Message):
    __slots__ = ["configuration", "epoch", "epoch_length", "generation", "id", "keeps_memory", "log_level", "memory", "offers", "operator", "others", "outcome", "params", "parents", "progress", "seeds", "size", "solutions", "threads", "work_limit"]
    class ParamsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: Value
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[Value, _Mapping]] = ...) -> None: ...
    CONFIGURATION_FIELD_NUMBER: _ClassVar[int]
    EPOCH_FIELD_NUMBER: _ClassVar[int]
    EPOCH_LENGTH_FIELD_NUMBER: _ClassVar[int]
    GENERATION_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    KEEPS_MEMORY_FIELD_NUMBER: _ClassVar[int]
    LOG_LEVEL_FIELD_NUMBER: _ClassVar[int]
    MEMORY_FIELD_NUMBER: _ClassVar[int]
    OFFERS_FIELD_NUMBER: _ClassVar[int]
    OPERATOR_FIELD_NUMBER: _ClassVar[int]
    OTHERS_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    PARAMS_FIELD_NUMBER: _ClassVar[int]
    PARENTS_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    SEEDS_FIELD_NUMBER: _ClassVar[int]
    SIZE_FIELD_NUMBER: _ClassVar[int]
    SOLUTIONS_FIELD_NUMBER: _ClassVar[int]
    THREADS_FIELD_NUMBER: _ClassVar[int]
    WORK_LIMIT_FIELD_NUMBER: _ClassVar[int]
    configuration: int
    epoch: int
    epoch_length: int
    generation: int
    id: int
    keeps_memory: bool
    log_level: LogLevel
    memory: bytes
    offers: Offers
    operator: str
    others: _containers.RepeatedCompositeFieldContainer[Solution]
    outcome: Outcome
    params: _containers.MessageMap[str, Value]
    parents: _containers.RepeatedCompositeFieldContainer[Parents]
    progress: float
    seeds: _containers.RepeatedScalarFieldContainer[int]
    size: int
    solutions: _containers.RepeatedCompositeFieldContainer[Solution]
    threads: int
    work_limit: int
    def __init__(self, id: _Optional[int] = ..., operator: _Optional[str] = ..., params: _Optional[_Mapping[str, Value]] = ..., seeds: _Optional[_Iterable[int]] = ..., solutions: _Optional[_Iterable[_Union[Solution, _Mapping]]] = ..., others: _Optional[_Iterable[_Union[Solution, _Mapping]]] = ..., size: _Optional[int] = ..., epoch: _Optional[int] = ..., generation: _Optional[int] = ..., epoch_length: _Optional[int] = ..., log_level: _Optional[_Union[LogLevel, str]] = ..., threads: _Optional[int] = ..., keeps_memory: bool = ..., memory: _Optional[bytes] = ..., outcome: _Optional[_Union[Outcome, _Mapping]] = ..., work_limit: _Optional[int] = ..., offers: _Optional[_Union[Offers, _Mapping]] = ..., configuration: _Optional[int] = ..., progress: _Optional[float] = ..., parents: _Optional[_Iterable[_Union[Parents, _Mapping]]] = ...) -> None: ...

class RunResponse(_message.Message):
    __slots__ = ["failure", "log", "offer", "output"]
    FAILURE_FIELD_NUMBER: _ClassVar[int]
    LOG_FIELD_NUMBER: _ClassVar[int]
    OFFER_FIELD_NUMBER: _ClassVar[int]
    OUTPUT_FIELD_NUMBER: _ClassVar[int]
    failure: str
    log: Log
    offer: Offer
    output: Output
    def __init__(self, log: _Optional[_Union[Log, _Mapping]] = ..., output: _Optional[_Union[Output, _Mapping]] = ..., failure: _Optional[str] = ..., offer: _Optional[_Union[Offer, _Mapping]] = ...) -> None: ...

class Solution(_message.Message):
    __slots__ = ["sides", "state", "value"]
    SIDES_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    sides: bytes
    state: State
    value: int
    def __init__(self, sides: _Optional[bytes] = ..., value: _Optional[int] = ..., state: _Optional[_Union[State, _Mapping]] = ...) -> None: ...

class State(_message.Message):
    __slots__ = ["values"]
    class ValuesEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: bytes
        def __init__(self, key: _Optional[str] = ..., value: _Optional[bytes] = ...) -> None: ...
    VALUES_FIELD_NUMBER: _ClassVar[int]
    values: _containers.ScalarMap[str, bytes]
    def __init__(self, values: _Optional[_Mapping[str, bytes]] = ...) -> None: ...

class Sums(_message.Message):
    __slots__ = ["coefficients", "starts", "vertices"]
    COEFFICIENTS_FIELD_NUMBER: _ClassVar[int]
    STARTS_FIELD_NUMBER: _ClassVar[int]
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    coefficients: _containers.RepeatedScalarFieldContainer[int]
    starts: _containers.RepeatedScalarFieldContainer[int]
    vertices: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, starts: _Optional[_Iterable[int]] = ..., vertices: _Optional[_Iterable[int]] = ..., coefficients: _Optional[_Iterable[int]] = ...) -> None: ...

class Survivor(_message.Message):
    __slots__ = ["index", "solution"]
    INDEX_FIELD_NUMBER: _ClassVar[int]
    SOLUTION_FIELD_NUMBER: _ClassVar[int]
    index: int
    solution: Solution
    def __init__(self, index: _Optional[int] = ..., solution: _Optional[_Union[Solution, _Mapping]] = ...) -> None: ...

class ValidateRequest(_message.Message):
    __slots__ = ["operator", "params"]
    class ParamsEntry(_message.Message):
        __slots__ = ["key", "value"]
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: Value
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[Value, _Mapping]] = ...) -> None: ...
    OPERATOR_FIELD_NUMBER: _ClassVar[int]
    PARAMS_FIELD_NUMBER: _ClassVar[int]
    operator: str
    params: _containers.MessageMap[str, Value]
    def __init__(self, operator: _Optional[str] = ..., params: _Optional[_Mapping[str, Value]] = ...) -> None: ...

class ValidateResponse(_message.Message):
    __slots__ = ["param", "reason"]
    PARAM_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    param: str
    reason: str
    def __init__(self, param: _Optional[str] = ..., reason: _Optional[str] = ...) -> None: ...

class Value(_message.Message):
    __slots__ = ["boolean", "integer", "number", "text"]
    BOOLEAN_FIELD_NUMBER: _ClassVar[int]
    INTEGER_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    boolean: bool
    integer: int
    number: float
    text: str
    def __init__(self, integer: _Optional[int] = ..., number: _Optional[float] = ..., boolean: bool = ..., text: _Optional[str] = ...) -> None: ...

class Role(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []

class LogLevel(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = []
