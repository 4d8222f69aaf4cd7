"""The life of a plugin's process."""

from __future__ import annotations

import logging
import os
import queue
import signal
import sys
import threading
from pathlib import Path

from ._operator import Operator, check_roles
from ._run import Run
from ._service import Service, valid
from .plugin.v1 import plugin_pb2 as pb

_PROTOCOL_VERSION = 1  # changes only with the package of plugin.proto

_LEVELS = {
    pb.LOG_LEVEL_TRACE: 1,
    pb.LOG_LEVEL_DEBUG: logging.DEBUG,
    pb.LOG_LEVEL_INFO: logging.INFO,
    pb.LOG_LEVEL_WARN: logging.WARNING,
    pb.LOG_LEVEL_ERROR: logging.ERROR,
}


def serve(*operators: Operator, version: str) -> None:
    """Answer cutwork until it is done with the plugin.

    Nothing may be printed to standard output before this call. The version is
    recorded in every result that uses the plugin.
    """
    check_roles(operators)
    if os.environ.get("CUTWORK_PLUGIN") != "operators":
        sys.exit(f"This is a plugin, which cutwork starts. Try: cutwork plugin check {sys.argv[0]}")
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _exit_with_host()

    description = pb.DescribeResponse(
        version=version,
        concurrent=False,  # the interpreter runs one thread at a time, so the host starts several
        source_files=_source_files(operators),
    )
    socket = Path(os.environ["PLUGIN_UNIX_SOCKET_DIR"], "plugin")
    work: queue.SimpleQueue[Run | None] = queue.SimpleQueue()
    service, logs = Service(operators, description, socket, work.put), _Logs()
    print(f"1|{_PROTOCOL_VERSION}|unix|{socket}|grpc", flush=True)
    logging.getLogger().addHandler(logs)
    while (run := work.get()) is not None:
        logging.getLogger().setLevel(_LEVELS.get(run.request.log_level, logging.CRITICAL + 1))
        logs.run = run
        service.perform(run)
        logs.run = None
    service.close()


class _Logs(logging.Handler):
    """Sends each record to the host, with the call in progress."""

    run: Run | None = None

    def emit(self, record: logging.LogRecord) -> None:
        if (run := self.run) is not None:
            level = max(ours for ours, python in _LEVELS.items() if python <= record.levelno)
            log = pb.Log(level=level, message=valid(self.format(record)))
            while run.replies.qsize() > 100 and not run.cancellation.wait(0.001):
                pass  # a flood must not fill the memory
            run.replies.put(pb.RunResponse(log=log))


def _exit_with_host() -> None:
    """Watch standard input, which ends when the host does, however that happens."""
    lifeline = os.dup(0)
    with open(os.devnull) as nothing:
        os.dup2(nothing.fileno(), 0)  # so that input() fails instead of waiting for ever

    def watch() -> None:
        os.read(lifeline, 1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _source_files(operators: tuple[Operator, ...]) -> list[str]:
    """Return the modules that define the operators, and those imported from the plugin's folder."""
    script = Path(sys.argv[0]).resolve()
    defining = {operator._target.__module__ for operator in operators}
    files = set()
    for name, module in list(sys.modules.items()):
        if isinstance(file := getattr(module, "__file__", None), str):
            path = Path(file).resolve()
            is_local = path.is_relative_to(script.parent) and "site-packages" not in path.parts
            if (is_local or name in defining) and path != script and path.is_file():
                files.add(str(path))
    return sorted(files)
