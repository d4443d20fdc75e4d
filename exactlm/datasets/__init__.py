"""The bundled data sets, which `--data example:NAME` reads."""

from collections.abc import Mapping
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple


class Example(NamedTuple):
    """A bundled data set: what it holds, whose it is, and its CSV file."""

    description: str
    credit: str
    path: Path


_CHAN = "Y. Chan's lecture notes on linear models"
_REBUILT = "are not printed there; they are reconstructed as the only values that give each printed statistic"

_SETS = {
    "capsule": ("Time for two types of capsule to dissolve in two fluids, one observation per cell", _CHAN),
    "carbon": ("Carbon removed from wastewater by three methods, three observations each", _CHAN),
    "engine": (
        "An engine's gas emission by pre-chamber volume ratio and injection timing, 3 by 3, two per cell",
        f"{_CHAN}. The last six rows {_REBUILT}",
    ),
    "maths": (
        "Mathematics marks and IQs of 30 students in three classes",
        f"{_CHAN}. Marks 19 to 25 and IQs 29 and 30 {_REBUILT}",
    ),
    "mtcars": (
        "Fuel economy and ten measures of design and performance for 32 cars",
        "Motor Trend, 1974, as in Henderson and Velleman (1981) and R's datasets package",
    ),
    "myostatin": (
        "A myostatin experiment with two groups and three times, four observations per cell",
        "Course notes on estimation in the general linear model, which print the data whole",
    ),
}

EXAMPLES: Mapping[str, Example] = MappingProxyType(
    {name: Example(*about, Path(__file__).with_name(f"{name}.csv")) for name, about in _SETS.items()}
)
