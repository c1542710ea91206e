"""Camp's rise of n in a part-full circular pipe, by two published fits to his curve."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from roughdb.hydraulics.roots import Curve, rising_root
from roughdb.hydraulics.section import Depths
from roughdb.hydraulics.uniform import Waterway


class StraightPieces(NamedTuple):
    """A fit in pieces. Each has the y/D at its top, the ratio at its bottom and a gradient."""

    pieces: Sequence[tuple[float, float, float]]

    @property
    def joints(self) -> Sequence[float]:
        """The values of y/D, with no unit, at which the ratio may step (Bengtson 2011)."""
        return [top for top, _, _ in self.pieces[:-1]]

    def ratio(self, filled: float) -> float:
        """n/n_full = a + b·(y/D − the piece's bottom), with no unit (Bengtson 2011).

        >>> StraightPieces([(0.5, 1.0, 0.5), (1.0, 1.25, -0.5)]).ratio(0.75)
        1.125
        """
        bottom = 0.0
        for top, start, gradient in self.pieces:
            if filled <= top + 1e-12:
                return start + gradient * (filled - bottom)
            bottom = top
        return 1.0


class Polynomial(NamedTuple):
    coefficients: Sequence[float]  # of X, X², X³…
    joints: Sequence[float] = ()

    def ratio(self, filled: float) -> float:
        """n/n_full = 1 + Σ cᵢ·Xⁱ with X = 1 − y/D, with no unit (Akgiray 2005, Equation 30)."""
        return 1 + sum(c * (1 - filled) ** power for power, c in enumerate(self.coefficients, 1))


DepthFit = StraightPieces | Polynomial


@dataclass(slots=True)
class DepthVaryingWaterway(Waterway):
    """Its `roughness` is the n of the pipe flowing full."""

    fit: DepthFit = field(kw_only=True)

    def n_at(self, depth: float) -> Sequence[float]:
        """n = n_full × the ratio at y/D, `depth` in m (Bengtson 2011; Akgiray 2005)."""
        return (self.roughness[0] * self.fit.ratio(depth / self.section.height),)

    def depths_where(self, curve: Curve, target: float) -> Depths:
        """The depths in m where `curve` meets `target`: at a step, the lower (Bengtson 2011)."""
        for joint in self.fit.joints:
            if curve(top := joint * self.section.height) >= target:
                return Depths(rising_root(curve, target, top))
        return self.section.depths_where(curve, target)

    def depths_for_conveyance(self, conveyance: float) -> Depths:
        """The depths in m at which A·R^(2/3) / n is `conveyance`, in m³/s (Manning's equation)."""
        return self.depths_where(self.conveyance, conveyance)
