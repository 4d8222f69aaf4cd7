"""The gRPC service.

gRPC's threads only pass messages. Operators run on the main thread, where
every library works, and which leaves those threads free to take a Cancel.
"""

from __future__ import annotations

import logging
import queue
import traceback
from collections.abc import Iterator, Sequence
from pathlib import Path

import grpc

from . import _params
from ._graph import Graph
from ._operator import Operator
from ._run import Run
from ._wire import graph_of
from .plugin.v1 import plugin_pb2 as pb

_LEVELS = {
    pb.LOG_LEVEL_TRACE: 1,
    pb.LOG_LEVEL_DEBUG: logging.DEBUG,
    pb.LOG_LEVEL_INFO: logging.INFO,
    pb.LOG_LEVEL_WARN: logging.WARNING,
    pb.LOG_LEVEL_ERROR: logging.ERROR,
}


class Service(logging.Handler):
    """Serves operators, and hands the host what they log."""

    def __init__(self, operators: Sequence[Operator], description: pb.DescribeResponse) -> None:
        super().__init__()
        self._operators = {op._description.name: op for op in operators}
        self._description = description
        self._graph: Graph | None = None
        self._current: Run | None = None
        self._work: queue.SimpleQueue[Run | None] = queue.SimpleQueue()
        self._replies: queue.Queue[pb.RunResponse] = queue.Queue(maxsize=100)

    def handlers(self) -> list[grpc.GenericRpcHandler]:
        """Return the protocol's service, and the two that go-plugin needs."""
        operators = {
            "Describe": _UNARY(lambda *_: self._description, *_codec("Describe")),
            "Validate": _UNARY(self._validate, *_codec("Validate")),
            "LoadGraph": _STREAM_IN(self._load_graph, *_codec("LoadGraph")),
            "Run": _STREAM_OUT(self._run, *_codec("Run")),
            "Cancel": _UNARY(self._cancel, *_codec("Cancel")),
        }
        serving = b"\x08\x01"  # a HealthCheckResponse; one message is not worth a dependency
        services = {
            "cutwork.plugin.v1.OperatorService": operators,
            "grpc.health.v1.Health": {"Check": _UNARY(lambda *_: serving)},
            "plugin.GRPCController": {"Shutdown": _UNARY(self._shut_down)},
        }
        return [grpc.method_handlers_generic_handler(*service) for service in services.items()]

    def work(self) -> None:
        """Run calls until the host is done."""
        logging.getLogger().addHandler(self)
        while (run := self._work.get()) is not None:
            level = _LEVELS.get(run.request.log_level, logging.CRITICAL + 1)
            logging.getLogger().setLevel(level)
            try:
                reply = pb.RunResponse(output=run.output(self._operators[run.request.operator]))
            except BaseException as error:  # even sys.exit() is a failure to report
                reply = pb.RunResponse(failure=_traceback(error))
            self._replies.put(reply)

    def emit(self, record: logging.LogRecord) -> None:
        """Send a log record with the call in progress."""
        if self._current is not None:
            level = max(ours for ours, python in _LEVELS.items() if python <= record.levelno)
            log = pb.Log(level=level, message=_valid(self.format(record)))
            self._replies.put(pb.RunResponse(log=log))

    def _validate(self, request: pb.ValidateRequest, rpc: grpc.RpcContext) -> pb.ValidateResponse:
        try:
            self._operators[request.operator]._configure(_params.decode(request.params))
        except _params.ParamError as error:
            return pb.ValidateResponse(param=error.param, reason=error.reason)
        except Exception as error:
            rpc.abort(grpc.StatusCode.UNKNOWN, _traceback(error))
        return pb.ValidateResponse()

    def _load_graph(self, pieces: Iterator[pb.LoadGraphRequest], _: object) -> pb.LoadGraphResponse:
        self._graph = None
        self._graph = graph_of(pieces)
        return pb.LoadGraphResponse()

    def _run(self, request: pb.RunRequest, _: object) -> Iterator[pb.RunResponse]:
        if self._graph is None:
            yield pb.RunResponse(failure="no graph has been loaded")
            return
        self._current = Run(request, self._graph)
        self._work.put(self._current)
        while (reply := self._replies.get()).HasField("log"):
            yield reply
        self._current = None
        yield reply

    def _cancel(self, request: pb.CancelRequest, _: object) -> pb.CancelResponse:
        if (run := self._current) is not None and run.request.id == request.id:
            run.cancellation.set()
        return pb.CancelResponse()

    def _shut_down(self, *_: object) -> bytes:
        self._work.put(None)
        return b""


_UNARY = grpc.unary_unary_rpc_method_handler
_STREAM_IN = grpc.stream_unary_rpc_method_handler
_STREAM_OUT = grpc.unary_stream_rpc_method_handler


def _codec(method: str) -> tuple[object, object]:
    """Return the functions that decode a method's request and encode its response."""
    request, response = getattr(pb, f"{method}Request"), getattr(pb, f"{method}Response")
    return request.FromString, response.SerializeToString


def _traceback(error: BaseException) -> str:
    """Format an error from the first frame that is not the SDK's."""
    frame, sdk = error.__traceback__, Path(__file__).parent
    while frame is not None and Path(frame.tb_frame.f_code.co_filename).parent == sdk:
        frame = frame.tb_next
    return _valid("".join(traceback.format_exception(type(error), error, frame)).rstrip())


def _valid(text: str) -> str:
    """Escape the lone surrogates that protobuf would refuse."""
    return text.encode(errors="backslashreplace").decode()
