"""JSON-RPC with the editor: every request gets exactly one reply, and no send ever blocks."""

import itertools
import json
import logging
import threading
from collections.abc import Callable
from enum import Enum
from typing import Any

import cattrs
from lsprotocol import converters, types
from pygls import exceptions

from qls.base.effort import Checkpoint, carry_on

log = logging.getLogger(__name__)


class Connection:
    """Handlers run where a message is received, and must be quick.

    pygls's dispatcher is not used: it leaves a request with invalid parameters unanswered, cannot
    cancel a handler that has started, and keeps a future for every edit.
    """

    def __init__(self, send: Callable[[str], None]) -> None:
        self._send = send
        self.closed = threading.Event()
        # Says whether a method may be used at this stage of the session, by raising if not.
        self.admit: Callable[[str], None] = lambda method: None
        self._converter = _converter()
        self._requests: dict[str, tuple[Any, Callable[[Request, Any], None]]] = {}
        self._notifications: dict[str, Callable[[Any], None]] = {}
        self._unanswered: dict[int | str, Request] = {}
        self._awaited: dict[int, Callable[[Any], None]] = {}
        self._ids = itertools.count(1)
        self.on_notification(types.CANCEL_REQUEST, self._cancel)

    def on_request(
        self, method: str, handler: Callable[["Request", Any], None], params_type: Any = None
    ) -> None:
        if method in self._requests:
            raise ValueError(f"{method} already has a handler")
        self._requests[method] = (params_type or _params_type(method), handler)

    def on_notification(self, method: str, handler: Callable[[Any], None]) -> None:
        self._notifications[method] = handler

    @property
    def methods(self) -> set[str]:
        return {*self._requests, *self._notifications}

    def notify(self, method: str, params: object) -> None:
        self._send(self._encode(method=method, params=params))

    def ask(
        self, method: str, params: object, then: Callable[[Any], None] = lambda result: None
    ) -> None:
        """Sends a request. `then` gets the result as plain JSON, unless the client refuses."""
        id_ = next(self._ids)
        self._awaited[id_] = then
        extra = {} if params is None else {"params": params}
        self._send(self._encode(id=id_, method=method, **extra))

    def handle_message(self, message: Any) -> None:
        if not isinstance(message, dict) or not isinstance(message.get("id"), int | str | None):
            self.refuse(exceptions.JsonRpcInvalidRequest())
        elif "method" not in message:
            then = self._awaited.pop(message.get("id", 0), None)
            if then is not None and "error" not in message:
                then(message.get("result"))
        elif message.get("id") is None:
            self._handle_notification(str(message["method"]), message.get("params"))
        else:
            self._handle_request(message["id"], str(message["method"]), message.get("params"))

    def _handle_request(self, id_: int | str, method: str, params: Any) -> None:
        request = self._unanswered[id_] = Request(self, id_, method)
        try:
            self.admit(method)
            if method not in self._requests:
                raise exceptions.JsonRpcMethodNotFound.of(method)
            params_type, handler = self._requests[method]
            handler(request, self._structure(params, params_type))
        except Exception as error:
            request.fail(error)

    def _handle_notification(self, method: str, params: Any) -> None:
        if method not in self._notifications:
            return
        try:
            self.admit(method)
            self._notifications[method](self._structure(params, _params_type(method)))
        except exceptions.JsonRpcException as error:
            log.error("%s was ignored: %s", method, error.message)

    def _structure(self, params: Any, params_type: Any) -> Any:
        if params_type is None:
            return params
        try:
            return self._converter.structure(params, params_type)
        except Exception as error:
            reasons = "; ".join(cattrs.transform_error(error, path="params"))
            raise exceptions.JsonRpcInvalidParams.of(reasons) from None

    def _cancel(self, params: types.CancelParams) -> None:
        if request := self._unanswered.get(params.id):
            request.on_cancel()
            request.fail(exceptions.JsonRpcRequestCancelled())

    def _answer(self, id_: int | str, checkpoint: Checkpoint, **outcome: object) -> None:
        message = self._encode(checkpoint, id=id_, **outcome)
        if self._unanswered.pop(id_, None) is not None:
            self._send(message)

    def refuse(self, error: exceptions.JsonRpcException) -> None:
        """Answers a message whose id cannot be told."""
        self._send(self._encode(id=None, error=error.to_response_error()))

    def _encode(self, checkpoint: Checkpoint = carry_on, /, **fields: object) -> str:
        def unstructure(value: object) -> object:
            checkpoint()
            plain = self._converter.unstructure(value)
            if plain is value:
                raise TypeError(f"{type(value).__name__} cannot be sent as JSON")
            return plain

        return json.dumps({"jsonrpc": "2.0", **fields}, default=unstructure)


class Request:
    """A request that awaits its reply. Any thread may give it, and the first to do so wins."""

    def __init__(self, connection: Connection, id_: int | str, method: str) -> None:
        self.on_cancel: Callable[[], None] = lambda: None
        self._connection = connection
        self._id = id_
        self._method = method

    def reply(self, result: object, checkpoint: Checkpoint = carry_on) -> None:
        """A long list is slow to encode, so `checkpoint` is called for each of its items."""
        self._connection._answer(self._id, checkpoint, result=result)

    def fail(self, error: Exception) -> None:
        if not isinstance(error, exceptions.JsonRpcException):
            log.error("%s failed", self._method, exc_info=error)
            error = exceptions.JsonRpcInternalError(f"{self._method} failed: {error!r}")
        self._connection._answer(self._id, carry_on, error=error.to_response_error())


def _converter() -> cattrs.Converter:
    """The protocol's enums grow, and it requires that a value we do not know is let through."""

    def structure(value: Any, enum: type[Enum]) -> Any:
        return next((member for member in enum if member.value == value), value)

    converter = converters.get_converter()
    for each in vars(types).values():
        if isinstance(each, type) and issubclass(each, Enum):
            converter.register_structure_hook(each, structure)
            converter.register_unstructure_hook(each, lambda one: getattr(one, "value", one))
    return converter


def _params_type(method: str) -> Any:
    return types.METHOD_TO_TYPES[method][2] if method in types.METHOD_TO_TYPES else None
