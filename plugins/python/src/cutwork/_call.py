"""One run of the cutwork program, which `cutwork attend` is the other end of."""

from __future__ import annotations

import contextlib
import json
import logging
import queue
import re
import shutil
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from . import _identity, _program
from ._errors import Error, InputError, Interrupted, warn
from ._operator import Operator, check_roles
from ._run import Run
from ._service import Service
from .plugin.v1 import plugin_pb2 as pb

_BAD_INPUT, _INFEASIBLE = 2, 3  # exit statuses
_PATIENCE = 10  # seconds for a stop to come back as a cancellation

_LOG = logging.getLogger("cutwork.program")
_LOG.addHandler(logging.NullHandler())

Listener = Callable[[Any], object]


class Call:
    """A context in which the program waits, with a private folder, for one command."""

    def __init__(self, operators: Iterable[Operator] | Operator, *, progress: bool) -> None:
        self.operators = [operators] if isinstance(operators, Operator) else list(operators)
        check_roles(self.operators)
        self.news: dict[str, Any] = {}
        """The latest event of each kind."""
        self.raised: BaseException | None = None
        """The first exception of an operator."""
        self._progress = progress
        self._inbox: queue.SimpleQueue[Run | bytes | None] = queue.SimpleQueue()
        self._warnings: list[str] = []
        self._stray_output = ""
        self._stopped = self._interrupted = False
        self._service: Service | None = None

    def __enter__(self) -> Call:
        # In a session of its own it is spared the terminal's signals, and lives to clean up.
        self._process = subprocess.Popen(
            [_program.find(), "attend"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
        try:
            threading.Thread(target=self._read, daemon=True).start()
            self._await("folder", {})
        except BaseException:
            self._end()
            raise
        self.folder = Path(self.news["folder"])
        return self

    def __exit__(self, *_: object) -> None:
        try:
            if self._service is not None:
                self._service.close()
        finally:
            self._end()

    def write(self, name: str, text: str) -> Path:
        """Put a file into the folder."""
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name

    def run(
        self, args: Sequence[str], listeners: Mapping[str, Listener], *, batch: bool = False
    ) -> str:
        """Run the command, and return its output. Call `check` once that has been read.

        With `batch`, it takes its instances from `add_to_batch` until `end_batch`.
        """
        socket = self.folder / "operators"
        if self.operators:
            description = pb.DescribeResponse(version=_identity.of(self.operators), concurrent=True)
            self._service = Service(self.operators, description, socket, self._inbox.put)
        self._send(args=args, socket=str(socket) if self.operators else "", batch=batch)
        try:
            self._await("done", listeners)
        except KeyboardInterrupt:  # a second one is not caught
            self._interrupted = True
            self.stop()
            self._await("done", {})
        if self._progress:
            print(file=sys.stderr)
        return str(self.news["done"]["output"])

    def add_to_batch(self, index: int, path: str) -> None:
        """Have another instance solved."""
        self._send(solve={"index": index, "path": path})

    def end_batch(self) -> None:
        """Say that no more instances will come."""
        self._send(last=True)

    def stop(self) -> None:
        """Ask the command to end with what it has."""
        self._stopped = True
        self._send(stop=True)

    def show(self, status: str) -> None:
        """Replace the line of progress, if that was asked for."""
        if self._progress:
            print(f"\r{status:<70}", end="", file=sys.stderr, flush=True)

    def check(self, result: object) -> None:
        """Raise whatever went wrong, with the result that there is all the same."""
        status = self.news["done"]["status"]
        if self._interrupted:
            hint = [] if result is None else ["the best so far is in this exception's `result`"]
            interrupted = Interrupted(*hint)
            interrupted.result = result
            raise interrupted
        for warning in self._warnings:
            warn(warning)
        if status in (0, _INFEASIBLE) or (self._stopped and status > _INFEASIBLE):
            return
        raise self.error(status, self.news["done"]["error"], result) from self.raised

    def error(self, status: int, message: str, result: object) -> Error:
        """Return the exception for an exit status and its message."""
        # Every operator is checked when the first step is read, which is not that step's fault.
        message = self.plain(message).rpartition("the calling program's operators: ")[2]
        if "there is no operator" in message and not self.operators:
            message += "\nAn operator of your own must be listed in `operators`."
        if flag := re.fullmatch(r'unknown flag: --(\S+); see "cutwork (\w+).*', message):
            message = (
                f"there is no keyword {flag[1].replace('-', '_')!r}; see help(cutwork.{flag[2]})"
            )
        error = InputError(message) if status == _BAD_INPUT else Error(message)
        error.result = result
        return error

    def _await(self, kind: str, listeners: Mapping[str, Listener]) -> None:
        while kind not in self.news:
            try:
                item = self._inbox.get(timeout=0.2)  # on Windows, a wait hides Ctrl-C
            except queue.Empty:
                continue
            if isinstance(item, Run):
                self._perform(item)
            elif item:
                self._take(item, listeners)
            else:
                raise Error(f"cutwork ended with status {self._process.wait()}{self._stray_output}")

    def _perform(self, run: Run) -> None:
        assert self._service is not None
        if self._stopped:  # or an operator that Ctrl-C has just ended would start again
            run.cancellation.wait(_PATIENCE)
        try:
            raised = self._service.perform(run)
        except KeyboardInterrupt:
            self.stop()
            run.cancellation.wait(_PATIENCE)  # to abandon it any sooner would be a failure
            run.abandon()
            raise
        self.raised = self.raised or raised

    def _take(self, line: bytes, listeners: Mapping[str, Listener]) -> None:
        if not line.startswith(b'{"'):
            self._stray_output += "\n" + line.decode(errors="replace").rstrip()
            return
        for kind, content in json.loads(line).items():
            self.news[kind] = content
            if kind == "warning" and re.match(r"(?!\[).*warning: ", content):
                self._warnings.append(self.plain(content).replace("warning: ", "", 1))
            elif kind == "warning":
                _LOG.warning("%s", self.plain(content))
            elif kind in listeners and not self._stopped:
                listeners[kind](content)

    def plain(self, message: str) -> str:
        """Leave out the private folder, and the lines of files that the user has never seen."""
        return re.sub(
            re.escape(str(self.folder)) + r"[/\\](\w+)((-\w+)?\.toml(:\d+)?)?", r"\1", message
        )

    def _read(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as lines:
            for line in lines:
                self._inbox.put(line)
                if line.startswith(b'{"done"'):  # Ctrl-C may lose the one that is being decoded
                    self._inbox.put(line)
        self._inbox.put(None)

    def _send(self, **order: object) -> None:
        assert self._process.stdin is not None
        with contextlib.suppress(OSError):  # it has ended, which its output will show
            self._process.stdin.write(json.dumps(order).encode() + b"\n")
            self._process.stdin.flush()

    def _end(self) -> None:
        assert self._process.stdin is not None
        self._send(end=True)  # closing would not do, if a fork holds the pipe too
        with contextlib.suppress(OSError):
            self._process.stdin.close()
        if self._process.wait() != 0 and "folder" in self.news:
            shutil.rmtree(self.news["folder"], ignore_errors=True)
