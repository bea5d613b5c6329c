"""Public names that load on first use."""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module


def on_first_use(
    package: str, homes: Mapping[str, Sequence[str]], subpackages: Sequence[str] = ()
) -> Callable[[str], object]:
    """A package's ``__getattr__``, given the names that each of its modules provides."""

    def load(name: str) -> object:
        if name in subpackages:
            return import_module(f".{name}", package)
        for home, names in homes.items():
            if name in names:
                value = getattr(import_module(f".{home}", package), name)
                setattr(import_module(package), name, value)
                return value
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return load
