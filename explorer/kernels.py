"""Loops that run as plain Python on small input and compiled by Numba on large input.

Importing Numba takes longer than a small instance takes to schedule, and compiling takes far
longer. So a kernel is compiled only when it first meets enough work; the machine code is cached on
disk. Kernels release the GIL and cannot allocate: the caller passes in every array.
"""

import inspect
import threading
import types
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")

INTERPRETED_WORK = 5_000
"""Up to this many rounds of its inner loop, a kernel does not wait for the compiler."""

_unregistered: set[Callable[..., Any]] = set()
_helpers: set[Callable[..., Any]] = set()
_compiler = threading.Lock()
_eager = ContextVar("eager", default=False)


@contextmanager
def compiling() -> Iterator[None]:
    """Within this block kernels compile for any input, and so are ready for later calls."""
    token = _eager.set(True)
    try:
        yield
    finally:
        _eager.reset(token)


def helper(function: Callable[P, R]) -> Callable[P, R]:
    """Mark a function that kernels may call."""
    _helpers.add(function)
    _unregistered.add(function)
    return function


class Kernel(Generic[P, R]):
    """A decorator for a hot loop. Call it as `loop.sized(work)(arguments)`."""

    def __init__(self, function: Callable[P, R]) -> None:
        self.interpreted = function
        self._compiled: Any = None

    def sized(self, work: float) -> Callable[P, R]:
        """The version that finishes `work` rounds of the inner loop sooner."""
        ready = self._compiled is not None and self._compiled.signatures
        worth_it = ready or work > INTERPRETED_WORK or _eager.get()
        return self.compiled if worth_it else self.interpreted

    @property
    def compiled(self) -> Callable[P, R]:
        with _compiler:
            if self._compiled is None:
                self._compiled = _compile(self.interpreted)
        compiled: Callable[P, R] = self._compiled
        return compiled


def _compile(function: Callable[..., Any]) -> Any:
    import numba
    from numba.extending import register_jitable

    # Without reference counting (`_nrt`), handing arrays to a helper costs nothing.
    options = {"_nrt": False, "error_model": "numpy"}
    while _unregistered:
        register_jitable(forceinline=True, **options)(_unregistered.pop())
    # Numba's cache watches the kernel's own file only, so the name covers its helpers' files.
    files = sorted({inspect.getfile(used) for used in _reachable(function)})
    digest = zlib.crc32(b"".join(Path(file).read_bytes() for file in files))
    renamed = types.FunctionType(function.__code__, function.__globals__)
    renamed.__qualname__ = f"{function.__name__}_{digest:08x}"
    try:
        return numba.njit(cache=True, nogil=True, **options)(renamed)
    except RuntimeError:  # No folder can be written, so there is nowhere to cache.
        return numba.njit(nogil=True, **options)(renamed)


def _reachable(function: Callable[..., Any]) -> Iterator[Callable[..., Any]]:
    yield function
    for name in function.__code__.co_names:
        used = function.__globals__.get(name)
        if inspect.isfunction(used) and used in _helpers and used is not function:
            yield from _reachable(used)
