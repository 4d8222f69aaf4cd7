"""The gRPC service.

The threads of gRPC and of the channels only pass messages. Operators run on the thread that owns
the service, where every library works, and which leaves those threads free to take a Cancel.
"""

from __future__ import annotations

import traceback
import urllib.parse
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import grpc

from . import _params
from ._channel import Channel
from ._graph import Graph
from ._operator import Operator
from ._run import Run
from ._wire import graph_of
from .plugin.v1 import plugin_pb2 as pb


class Service:
    """Serves operators on a Unix socket. Its owner performs each call that it submits."""

    def __init__(
        self,
        operators: Sequence[Operator],
        description: pb.DescribeResponse,
        socket: Path,
        submit: Callable[[Run | None], None],
    ) -> None:
        """Start to listen. It submits None when the host is done."""
        description.operators.extend(operator._description for operator in operators)
        description.counts_work = True
        self._operators = {op._description.name: op for op in operators}
        self._description = description
        self._submit = submit
        self._graph: Graph | None = None
        self._runs: dict[int, Run] = {}
        self._channels: list[Channel] = []
        self._threads = ThreadPoolExecutor(max_workers=1024)  # one for each call that waits
        self._server = grpc.server(self._threads, handlers=self._handlers(), options=_OPTIONS)
        self._server.add_insecure_port(f"unix:{urllib.parse.quote(str(socket))}")
        self._server.start()

    def perform(self, run: Run) -> BaseException | None:
        """Answer a call, and return what it raised. Ctrl-C passes through, and leaves it open."""
        try:
            run.replies.put(
                pb.RunResponse(output=run.output(self._operators[run.request.operator]))
            )
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # even sys.exit() is a failure to report
            run.replies.put(pb.RunResponse(failure=_traceback(error)))
            return error
        return None

    def close(self) -> None:
        """End every call, and every thread."""
        self._server.stop(grace=0).wait()
        self._threads.shutdown()
        for channel in self._channels:
            channel.shut_down()
        for channel in self._channels:
            while not channel.join(0.01):  # it is waiting for a call that nobody will perform
                for run in list(self._runs.values()):
                    run.abandon()

    def _handlers(self) -> list[grpc.GenericRpcHandler]:
        """Return the protocol's service, and the two that go-plugin needs."""
        operators = {
            "Describe": _UNARY(lambda *_: self._description, *_codec("Describe")),
            "Validate": _UNARY(self._validate, *_codec("Validate")),
            "LoadGraph": _STREAM_IN(self._load_graph, *_codec("LoadGraph")),
            "Run": _STREAM_OUT(self._run, *_codec("Run")),
            "Cancel": _UNARY(self._cancel, *_codec("Cancel")),
            "Connect": _UNARY(self._connect, *_codec("Connect")),
        }
        serving = b"\x08\x01"  # a HealthCheckResponse; one message is not worth a dependency
        services = {
            "cutwork.plugin.v1.OperatorService": operators,
            "grpc.health.v1.Health": {"Check": _UNARY(lambda *_: serving)},
            "plugin.GRPCController": {"Shutdown": _UNARY(self._shut_down)},
        }
        return [grpc.method_handlers_generic_handler(*service) for service in services.items()]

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

    def _connect(self, request: pb.ConnectRequest, _: object) -> pb.ConnectResponse:
        self._channels.append(Channel(request.socket, self._run))
        return pb.ConnectResponse()

    def _run(
        self, request: pb.RunRequest, rpc: grpc.RpcContext | None = None
    ) -> Iterator[pb.RunResponse]:
        if self._graph is None:
            yield pb.RunResponse(failure="no graph has been loaded")
            return
        run = self._runs[request.id] = Run(request, self._graph)
        try:
            # The callback frees this thread if the host gives up.
            if rpc is not None and not rpc.add_callback(run.abandon):
                return
            self._submit(run)
            while (reply := run.replies.get()).WhichOneof("event") in ("log", "offer"):
                yield reply
            yield reply
        finally:
            self._runs.pop(request.id, None)

    def _cancel(self, request: pb.CancelRequest, _: object) -> pb.CancelResponse:
        if (run := self._runs.get(request.id)) is not None:
            run.cancellation.set()
        return pb.CancelResponse()

    def _shut_down(self, *_: object) -> bytes:
        self._submit(None)
        return b""


_OPTIONS = [
    ("grpc.max_receive_message_length", -1),
    ("grpc.max_send_message_length", -1),
    # This means never. A host that is stopped answers no ping, and would lose its plugin.
    ("grpc.keepalive_time_ms", 2**31 - 1),
]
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
    return valid("".join(traceback.format_exception(type(error), error, frame)).rstrip())


def valid(text: str) -> str:
    """Escape the lone surrogates that protobuf would refuse."""
    return text.encode(errors="backslashreplace").decode()
