"""Hot loops that run as plain Python or compiled by Numba, whichever gives the answer sooner.

Loading Numba takes longer than a small instance takes to schedule, and compiling takes far longer.
The machine code is cached on disk. Kernels release the GIL and cannot allocate: the caller passes
in every array.
"""

import inspect
import os
import threading
import time
import types
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cached_property, partial
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

P = ParamSpec("P")
R = TypeVar("R")

# Rough times in seconds. Only their ratios matter, and those vary little between computers.
_ROUND_PER_BYTE = 1.5e-9
"""One interpreted round of the inner loop, for each byte of the kernel's bytecode."""
_COMPILING_PER_BYTE = 7e-4
_STARTING_NUMBA = 0.4
_LOADING_FROM_CACHE = 0.02
_NOTICEABLE = 0.01

# Without reference counting (`_nrt`), handing arrays to a helper costs nothing.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

_helpers: set[Callable[..., Any]] = set()
_registered: set[Callable[..., Any]] = set()
_all_builds: list["_Build"] = []
_compiler = threading.Lock()
_in_background = threading.Event()
_always = ContextVar("always", default=False)


@contextmanager
def compiling() -> Iterator[None]:
    """Within this block, this thread runs every kernel compiled, however small its input."""
    token = _always.set(True)
    try:
        yield
    finally:
        _always.reset(token)


@contextmanager
def compiling_in_background() -> Iterator[None]:
    """For the window: a kernel that is noticeably slow is compiled while the program goes on."""
    _in_background.set()
    try:
        yield
    finally:
        _in_background.clear()


def is_compiling() -> bool:
    """Whether Python would wait for the compiler before it exits."""
    return any(build.is_alive() for build in _all_builds)


def helper(function: Callable[P, R]) -> Callable[P, R]:
    """Mark a function that kernels may call."""
    _helpers.add(function)
    return function


class Kernel(Generic[P, R]):
    """A decorator for a hot loop. Call it as `loop.sized(work)(arguments)`."""

    def __init__(self, function: Callable[P, R]) -> None:
        self.interpreted = function
        self._builds: dict[object, _Build] = {}
        """By the types of the arguments."""
        self._seconds_interpreted = 0.0
        self._seconds_on_end = 0.0
        """The part of those since the last noticeable gap between calls."""
        self._last_return = 0.0

    def sized(self, work: float) -> Callable[P, R]:
        """The loop for about `work` rounds of its inner loop, in one call or in several.

        If the work drags on, a later call of the same loop runs compiled.
        """
        return self.instead_of(self.interpreted, work * self._bytecode_size * _ROUND_PER_BYTE)

    def instead_of(self, plain: Callable[P, R], seconds: float) -> Callable[P, R]:
        """As `sized`, where `plain` gives the very same result with NumPy in about `seconds`."""
        return partial(self._run, plain, seconds)

    def compiled(self, *arguments: P.args, **keywords: P.kwargs) -> R:
        """Run the machine code, and wait for it if need be."""
        result: R = self._build_for(arguments).result()(*arguments, **keywords)
        return result

    @property
    def is_compiled(self) -> bool:
        """Whether machine code is ready, for a caller that fits its batches to the speed."""
        return any(build.is_ready for build in list(self._builds.values()))

    def _run(
        self, plain: Callable[P, R], expected: float, /, *arguments: P.args, **keywords: P.kwargs
    ) -> R:
        build = self._builds.get(_types_of(arguments)) if self._builds else None
        if build and build.is_ready:
            result: R = build.result()(*arguments, **keywords)
            return result
        if _always.get() or self._is_worth_waiting(expected):
            return self.compiled(*arguments, **keywords)
        if time.monotonic() > self._last_return + _NOTICEABLE:
            self._seconds_on_end = 0.0
        start = time.thread_time()
        result = plain(*arguments, **keywords)
        seconds = time.thread_time() - start
        self._seconds_interpreted += seconds
        self._seconds_on_end += seconds
        self._last_return = time.monotonic()
        is_slow = self._seconds_on_end > _NOTICEABLE and self._seconds_interpreted > 5 * _NOTICEABLE
        if is_slow and _in_background.is_set():
            # The delay lets the rest of this work finish before the compiler competes for the GIL.
            self._build_for(arguments, delay=3 * expected)
        return result

    def _is_worth_waiting(self, expected: float) -> bool:
        """Whether to wait for machine code, given the seconds that plain Python is to take."""
        wait = self._seconds_to_build
        if not any(build.is_ready for build in _all_builds):
            wait += _STARTING_NUMBA
        if _in_background.is_set():
            others = (b for b in _all_builds if b.is_alive() and b.kernel is not self)
            return expected > wait + sum(build.kernel._seconds_to_build for build in others)
        if not self._is_cached:
            wait /= 2  # Every later run of the program gains from it too.
        return max(expected, self._seconds_interpreted) > wait

    def _build_for(self, arguments: tuple[Any, ...], delay: float = 0.0) -> "_Build":
        key = _types_of(arguments)
        if key not in self._builds:
            build = _Build(self, arguments, delay)
            _all_builds.append(build)  # First, as Ctrl+C may come while it starts.
            build.start()
            self._builds[key] = build
        return self._builds[key]

    @property
    def _seconds_to_build(self) -> float:
        compiling = 0.0 if self._is_cached else self._bytecode_size * _COMPILING_PER_BYTE
        return _LOADING_FROM_CACHE + compiling

    @cached_property
    def _functions(self) -> set[Callable[..., Any]]:
        return set(_with_helpers(self.interpreted))

    @cached_property
    def _bytecode_size(self) -> int:
        return sum(len(function.__code__.co_code) for function in self._functions)

    @cached_property
    def _cache_name(self) -> str:
        """Numba's cache watches the kernel's own file only, so the name covers its helpers' too."""
        files = sorted(set(map(inspect.getfile, self._functions)))
        digest = zlib.crc32(b"".join(Path(file).read_bytes() for file in files))
        return f"{self.interpreted.__name__}_{digest:08x}"

    @cached_property
    def _is_cached(self) -> bool:
        """A guess from the names of Numba's files, since asking Numba would mean loading it."""
        source = Path(inspect.getfile(self.interpreted))
        folder = Path(os.environ.get("NUMBA_CACHE_DIR") or source.parent / "__pycache__")
        with suppress(OSError):
            indexes = folder.rglob(f"{source.stem}.{self._cache_name}-*.nbi")
            return any(index.stat().st_mtime >= source.stat().st_mtime for index in indexes)
        return False


class _Build(threading.Thread):
    """Compiles a kernel for the types of some arguments, or loads it from the cache.

    It has a thread of its own, because Numba swallows a Ctrl+C that arrives in the middle of it.
    """

    def __init__(self, kernel: Kernel[..., Any], arguments: tuple[Any, ...], delay: float) -> None:
        super().__init__(name="compiler", daemon=False)
        self.kernel = kernel
        self._arguments = arguments
        self._delay = delay
        self._awaited = threading.Event()
        self._finished = threading.Event()
        self._machine_code: Any = None
        self._error: Exception | None = None

    @property
    def is_ready(self) -> bool:
        return self._machine_code is not None

    def run(self) -> None:
        self._awaited.wait(self._delay)
        try:
            with _compiler:
                self._machine_code = _compile(self.kernel, self._arguments)
        except Exception as error:
            self._error = error
        finally:
            self._arguments = ()
            self._finished.set()

    def result(self) -> Any:
        """The compiled function, once it is there."""
        while not self._finished.is_set():
            self._awaited.set()
            self._finished.wait(0.1)  # Windows does not interrupt a wait without a limit.
        if self._error:
            raise self._error
        return self._machine_code


def _compile(kernel: Kernel[..., Any], arguments: tuple[Any, ...]) -> Any:
    import numba
    from numba.extending import register_jitable

    function = kernel.interpreted
    for used in kernel._functions - _registered - {function}:
        register_jitable(forceinline=True, **_OPTIONS)(used)
        _registered.add(used)
    renamed = types.FunctionType(function.__code__, function.__globals__)
    renamed.__qualname__ = kernel._cache_name
    signature = tuple(map(numba.typeof, arguments))
    # A cache is never a reason to fail: it may be damaged, full, or in no writable place.
    for is_second_try in (False, True):
        with suppress(Exception):
            cached = numba.njit(cache=True, nogil=True, **_OPTIONS)(renamed)
            if is_second_try:
                cached.recompile()  # This empties the cache's index.
            _load_directly(cached, signature)
            with suppress(OSError):  # Code that could not be saved is ready all the same.
                cached.compile(signature)
            if cached.signatures:
                return cached
    uncached = numba.njit(nogil=True, **_OPTIONS)(renamed)
    uncached.compile(signature)
    return uncached


def _load_directly(dispatcher: Any, signature: tuple[Any, ...]) -> None:
    """Load cached code without first importing all that Numba could compile, as it would itself.

    That halves its start. The calls are Numba's private ones; should they go, it loads as usual.
    """
    with suppress(AttributeError, ImportError, TypeError):
        from numba.core.compiler_lock import global_compiler_lock
        from numba.core.runtime import rtsys

        with global_compiler_lock:
            rtsys.initialize(dispatcher.targetctx)
            if loaded := dispatcher._cache._load_overload(signature, dispatcher.targetctx):
                dispatcher.add_overload(loaded)


def _types_of(value: object) -> object:
    """What Numba tells apart in an argument."""
    if isinstance(value, np.ndarray):
        return value.dtype, value.ndim, value.flags.c_contiguous, value.flags.writeable
    if isinstance(value, tuple):
        return tuple(map(_types_of, value))
    return type(value)


def _with_helpers(function: Callable[..., Any]) -> Iterator[Callable[..., Any]]:
    yield function
    for name in function.__code__.co_names:
        used = function.__globals__.get(name)
        if inspect.isfunction(used) and used in _helpers and used is not function:
            yield from _with_helpers(used)
