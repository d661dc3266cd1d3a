"""Sending a caller's function to other processes, and telling whether it has changed."""

import copyreg
import dis
import hashlib
import io
import pickle
import secrets
import site
import sys
import sysconfig
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from functools import cache, cached_property, lru_cache
from importlib.util import find_spec
from pathlib import Path
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

import cloudpickle
import numpy as np

from privnet_core.support.errors import SettingError

_CACHED_FUNCTION: Any = type(cache(len))


class ShippedFunction:
    """A function that pickles even if it is a lambda, or from a notebook or a local file."""

    def __init__(self, subject: str, function: Callable[..., Any]) -> None:
        self._subject = subject  # what messages call it
        self.function = function
        contents = _Contents()
        try:
            # Equal in any process for the same code and data, wherever in its file it stands.
            self.digest = contents.digest(function)
        except RecursionError:  # too deep to compare, so it never counts as the same
            self.digest = secrets.token_hex()
        self._own_modules = contents.own_modules

    @cached_property
    def function(self) -> Callable[..., Any]:
        """On a worker it is unpacked at the first call, where a failure can name the function."""
        return pickle.loads(self._packed)

    def __getstate__(self) -> dict[str, object]:
        return {"digest": self.digest, "_packed": self._packed}

    @cached_property
    def _packed(self) -> bytes:
        # A cluster has the installed libraries but not the caller's own files, so those travel too.
        with suppress(Exception), ExitStack() as registered:
            for name in self._own_modules - cloudpickle.list_registry_pickle_by_value():
                cloudpickle.register_pickle_by_value(sys.modules[name])
                registered.callback(cloudpickle.unregister_pickle_by_value, sys.modules[name])
            return _Pickler.dumps(self.function)
        try:
            return _Pickler.dumps(self.function)  # workers must then import it themselves
        except Exception as error:
            raise SettingError(
                f"{self._subject} cannot be sent to a worker: {error}. Create that "
                "object inside the function, or run in this process with workers=1."
            ) from error


class _Pickler(cloudpickle.Pickler):
    """Also sends what cloudpickle cannot: code under @cache or @cached_property."""

    @classmethod
    def dumps(cls, value: object) -> bytes:
        cls(file := io.BytesIO()).dump(value)
        return file.getvalue()

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, _CACHED_FUNCTION) and (
            value.__module__ in {"__main__", *cloudpickle.list_registry_pickle_by_value()}
        ):
            return _cached, (value.__wrapped__, value.cache_parameters())
        if type(value) is cached_property:  # before Python 3.12 it holds a lock
            return cached_property, (value.func,), {"attrname": value.attrname}
        return super().reducer_override(value)


def _cached(function: Callable[..., Any], parameters: dict[str, Any]) -> Callable[..., Any]:
    return lru_cache(**parameters)(function)


class _Contents:
    """A walk through all that a function uses: code, defaults, closure, globals and helpers.

    It stops at installed libraries, which count by name and version. A pickle will not do for
    this: it holds only the name of an imported function, and differs from process to process.
    """

    def __init__(self) -> None:
        self.own_modules: set[str] = set()
        # Each object is kept beside its digest, so that no other can take its id.
        self._seen: dict[int, tuple[object, str]] = {}

    def digest(self, value: object) -> str:
        if type(value) in (type(None), bool, int, float, complex, str, bytes):
            return hashlib.sha256(ascii(value).encode()).hexdigest()
        if id(value) not in self._seen:
            self._seen[id(value)] = value, "a reference back"
            parts = [type(value).__name__, *map(self.digest, self._parts(value))]
            parts = sorted(parts) if isinstance(value, set | frozenset) else parts
            self._seen[id(value)] = value, self.digest(" ".join(parts))
        return self._seen[id(value)][1]

    def _parts(self, value: Any) -> Any:
        if type(value) in (tuple, list, set, frozenset):
            return value
        if type(value) in (dict, MappingProxyType):
            return list(value.items())
        if type(value) is np.ndarray and not value.dtype.hasobject:
            return [str(value.dtype), value.shape, hashlib.sha256(value.tobytes()).digest()]
        if isinstance(value, CodeType):
            names = value.co_names, value.co_varnames
            return [value.co_code, value.co_exceptiontable, value.co_consts, *names]
        if isinstance(value, ModuleType):
            # What is used of the caller's own module is found with the function that uses it.
            return [] if self._is_own(value.__name__) else _release_of(value.__name__)
        if isinstance(value, FunctionType):
            return self._function_parts(value)
        if isinstance(value, type):
            if not self._is_own(value.__module__):
                return [*_release_of(value.__module__), value.__qualname__]
            members = {name: own for name, own in vars(value).items() if name not in _BOOKKEEPING}
            return [value.__bases__, members]
        if isinstance(value, property):
            return [value.fget]
        if isinstance(value, cached_property):
            return [value.func]
        return self._instance_parts(value)

    def _function_parts(self, function: FunctionType) -> list[object]:
        closure = []
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # a variable that has no value yet
                closure.append(cell.cell_contents)
        module = function.__globals__.get("__name__", "__main__")
        if not self._is_own(module):  # its closure may still hold the caller's function
            inner = [each for each in closure if callable(each) or np.isscalar(each)]
            return [*_release_of(module), function.__qualname__, inner]
        steps = list(_instructions(function.__code__))
        names = sorted({step.argval for step in steps if step.opcode in dis.hasname})
        read = {step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
        used = [function.__globals__.get(name) for name in sorted(read)]
        late = [step.argval for step in steps if step.opname == "IMPORT_NAME"]
        return [
            function.__code__,
            function.__defaults__,
            function.__kwdefaults__,
            closure,
            used,
            list(self._members([*closure, *used], names, set())),
            list(map(_own_source, late)),
        ]

    def _members(self, values: list[Any], names: list[str], met: set[str]) -> Iterator[object]:
        """What `helpers.cluster` stands for, where `helpers` is a module of the caller's."""
        for value in values:
            if isinstance(value, ModuleType) and value.__name__ not in met:
                met.add(value.__name__)
                if self._is_own(value.__name__):
                    members = [vars(value)[name] for name in names if name in vars(value)]
                    yield from (*members, *self._members(members, names, met))

    def _instance_parts(self, value: Any) -> list[object]:
        """What pickling would keep of it. An object that cannot be pickled counts by its type."""
        parts: list[object] = [type(value)]
        with suppress(Exception):
            parts.append(value.__wrapped__)  # a cached, compiled or static function
        with suppress(TypeError, ValueError, RuntimeError, AttributeError, pickle.PicklingError):
            reducer = copyreg.dispatch_table.get(type(value))
            kept = reducer(value) if reducer else value.__reduce_ex__(4)
            parts += [list(each) if isinstance(each, Iterator) else each for each in kept]
        return parts

    def _is_own(self, module_name: str) -> bool:
        """Whether this is the caller's code, which may change with no new version number."""
        module = sys.modules.get(module_name)
        if module is None or module_name == "__main__":
            return True
        file = vars(module).get("__file__")
        if is_own := _is_own_file(module_name, file):
            self.own_modules.add(module_name)
        return is_own


# What Python keeps in a class besides its behaviour.
_BOOKKEEPING = ("__module__", "__doc__", "__firstlineno__", "__slotnames__", "__dataclass_fields__")


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


def _own_source(module_name: str) -> bytes | None:
    """The text of a caller's module that a function imports only once it runs."""
    with suppress(ImportError, ValueError, OSError):
        spec = find_spec(module_name)
        if spec and spec.origin and _is_own_file(module_name, spec.origin):
            return Path(spec.origin).read_bytes()
    return None


def _release_of(module_name: str) -> list[str]:
    package = sys.modules.get(module_name.partition(".")[0])
    return [module_name, str(getattr(package, "__version__", ""))]


@cache
def _is_own_file(module_name: str, file: str | None) -> bool:
    if not file or not file.endswith(".py"):
        return False
    if module_name.partition(".")[0] in ("privnet_core", "privnet_tools"):
        return False
    installed = [sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages()]
    return not any(Path(file).resolve().is_relative_to(Path(each).resolve()) for each in installed)
