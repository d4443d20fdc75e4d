"""Linear models in exact arithmetic, with the work shown."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from exactlm.errors import InputError

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Model",
    "compare",
    "ginv",
    "nullspace",
    "prob",
    "project",
    "quadratic",
    "rref",
    "solve",
    "worksheet",
]

if _TYPE_CHECKING:
    from exactlm.api.distributions import prob, quadratic
    from exactlm.api.echelon import nullspace, rref
    from exactlm.api.inverses import ginv
    from exactlm.api.model import Model
    from exactlm.api.projections import project
    from exactlm.api.selection import compare
    from exactlm.api.systems import solve
    from exactlm.api.worksheet import worksheet
else:
    # Each name loads on first use, so that --help need not wait for SymPy.
    _HOMES = {
        "Model": "model",
        "compare": "selection",
        "ginv": "inverses",
        "nullspace": "echelon",
        "prob": "distributions",
        "project": "projections",
        "quadratic": "distributions",
        "rref": "echelon",
        "solve": "systems",
        "worksheet": "worksheet",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'exactlm' has no attribute '{name}'")
        return getattr(_import_module(f"exactlm.api.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
