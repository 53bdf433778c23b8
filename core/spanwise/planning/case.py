"""All that losses and projects are worked out from."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce

import numpy as np

from spanwise.arrays import BoolArray, FloatArray, IntArray
from spanwise.planning.bridges import Bridges
from spanwise.planning.outlook import PartOutlook, Period
from spanwise.planning.settings import Settings
from spanwise.planning.stakes import Stakes
from spanwise.planning.subsets import taken
from spanwise.planning.treatments import Treatments
from spanwise.scales import Scale

_SHARED = {"shared": True}


@dataclass(frozen=True)
class Case:
    """Forecasts start in the middle of `as_of`, and reach at least `horizon` years."""

    bridges: Bridges
    parts: Mapping[str, PartOutlook]  # the deck, and each other part that any bridge has
    scale: Scale = field(metadata=_SHARED)
    settings: Settings = field(metadata=_SHARED)
    treatments: Treatments = field(metadata=_SHARED)
    as_of: int = field(metadata=_SHARED)
    horizon: int = field(metadata=_SHARED)

    def __len__(self) -> int:
        return len(self.bridges)

    @cached_property
    def stakes(self) -> Stakes:
        return Stakes(self.bridges, self.settings, self.treatments)

    @cached_property
    def lowest(self) -> FloatArray:
        """The worst position on the scale of any part. NaN where none is rated."""
        return reduce(np.fmax, (part.grade for part in self.parts.values()))

    @cached_property
    def forecast(self) -> BoolArray:
        """Whether any part has a forecast."""
        return reduce(np.logical_or, (part.present for part in self.parts.values()))

    def poor(self, year: int) -> FloatArray:
        """The chance that any part is poor so many years on, if they decay independently."""
        return 1 - np.prod([1 - part.course.poor[:, year] for part in self.parts.values()], axis=0)

    def period(self, start: int = 0) -> Period:
        return Period(start, self.horizon, self.settings.discount_rate)

    def take(self, rows: IntArray) -> "Case":
        return taken(self, rows)

    def under(self, settings: Settings) -> "Case":
        treatments = Treatments(settings, self.scale, self.treatments.own)
        return replace(self, settings=settings, treatments=treatments)
