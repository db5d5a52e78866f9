"""Survival statistics for clinical trials. `dir(survlib)` lists the public names; sub-packages are internal."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from survlib.pipeline.calling import run as run
    from survlib.stats.public import *  # noqa: F403


def __getattr__(name: str) -> Any:
    """Load NumPy and SciPy on first use, so that the command line and the jobs that need neither start quickly."""
    if name == "run":
        return import_module("survlib.pipeline.calling").run
    if name == "__all__":
        return [*import_module("survlib.stats.public").__all__, "run"]
    # `from survlib import errors` asks here before it looks for the module.
    if not name.startswith("_") and not find_spec(f"survlib.{name}"):
        public = import_module("survlib.stats.public")
        if name in public.__all__:
            return getattr(public, name)
    raise AttributeError(f"module 'survlib' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__getattr__("__all__"), "__version__"]
