"""`hazen-williams` and `darcy-weisbach`, for any one unknown."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from roughdb.batch.arrays.numbers import Indexes, Mask, between
from roughdb.batch.arrays.solver import USUAL, Answers, ArraySolver
from roughdb.batch.arrays.surfaces import BoreLookups, Bores, RoughnessLookups
from roughdb.batch.arrays.uniform import viscosities
from roughdb.batch.rows import RowSolver, notice_cells
from roughdb.calculations.inputs.bores import BORE_FIELDS, chosen_series
from roughdb.calculations.inputs.pipe_series import bores_in, doubtful_size
from roughdb.calculations.inputs.roughness import RoughnessInput
from roughdb.calculations.inputs.water import transition_warning
from roughdb.calculations.pressure.darcy_weisbach import WaterFields
from roughdb.calculations.pressure.hazen_williams import high_velocity_warning, velocity_limit
from roughdb.catalogue import thresholds
from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.hydraulics import darcy
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.hydraulics.friction_arrays import friction_factors
from roughdb.hydraulics.pressure_arrays import Mains
from roughdb.hydraulics.uniform import UNIT_WEIGHT
from roughdb.problems import Problem

_HEAD_LOSS, _FLOW, _DIAMETER, _LENGTH, _ROUGHNESS, _OTHER = range(6)
_REGIMES = np.array(["laminar", "transitional", "turbulent"], object)
_SIZE_NUMBERS = ("size_diameter", "size_bore", "size_head_loss", "size_velocity")


class PressureArrays(ArraySolver):
    numbers = (
        *("head_loss", "flow", "diameter", "length", "c", "roughness_height"),
        *("minor_loss_coefficient", "temperature"),
    )
    understood = (*BORE_FIELDS, "solve_for", "series")

    def __init__(self, solver: RowSolver) -> None:
        super().__init__(solver)
        self._kind: Kind = "hazen_williams_c" if "c" in self.given else "roughness_height"
        self._field = KINDS[self._kind].field
        self._names = np.array([*self.numbers[:_ROUGHNESS], self._field, None], object)
        self._bores = BoreLookups(self, "water")
        self._roughness = RoughnessLookups(self, self._kind, self._surface_of)
        self._asked = self.of_groups(lambda request: request.solve_for, None)
        self._has_series = self.of_groups(lambda request: bool(request.series), False)

    def _surface_of(self, request: Any) -> RoughnessInput:
        number = getattr(request, self._field)
        if number is None and not (request.material or request.record):
            number = USUAL[self._field][1]  # it is solved for, and judged as a typed one would be
        return RoughnessInput(self.catalogue, request, number, request.typed_system, self._kind)

    def solve(self, rows: Indexes, given: Mapping[str, Floats]) -> Answers:
        bores = self._bores.of(rows)
        nominal, unknown = bores.nominal, self._unknowns(rows, given, bores)
        celsius = np.nan_to_num(
            given.get("temperature", nominal * np.nan), nan=WaterFields().celsius
        )
        viscosity = viscosities(celsius) if self._kind == "roughness_height" else None
        fittings = np.nan_to_num(given["minor_loss_coefficient"])
        head, flow, length = (given[name].copy() for name in ("head_loss", "flow", "length"))
        mains = Mains(head, flow, bores.inside, length, nominal * np.nan, fittings, viscosity)

        if len(sought := np.flatnonzero(unknown == _DIAMETER)):
            nominal[sought] = bores.inside[sought] = self._roughness.settled_diameters(
                rows[sought],
                True,
                lambda at, value: mains.rows(sought[at])._replace(roughness=value).diameters(),
            )
        unknown[~between(nominal, *USUAL["diameter"])] = _OTHER
        solved = unknown != _OTHER
        value, ends, cells = self._roughness.of(rows, np.where(solved, nominal, 0), True, length)
        refused = solved & cells["error"].astype(bool)
        ranged = np.where(np.isnan(ends[0]), _OTHER, unknown)
        spread = np.array([_unknown_values(mains._replace(roughness=end), ranged) for end in ends])
        mains = mains._replace(roughness=value)
        found = _unknown_values(mains, np.where(unknown == _DIAMETER, _OTHER, unknown))
        for each in (_HEAD_LOSS, _FLOW, _LENGTH, _ROUGHNESS):
            mains[each][unknown == each] = found[unknown == each]  # type: ignore[index]

        has_range, velocity, at_fittings = (
            ~np.isnan(ends[0]),
            mains.velocities(),
            mains.minor_losses(),
        )
        solved &= np.isfinite(head + flow + length + value) & ~(has_range & np.isnan(spread.sum(0)))
        solved &= (unknown != _ROUGHNESS) | between(value, *USUAL[self._field])
        results = {
            "solved_for": self._names[unknown],
            **{"head_loss": head, "flow": flow, "diameter": nominal, "length": length},
            **{"velocity": velocity, "bore": bores.inside, self._field: value},
            "slope": (head - at_fittings) / length,
            "range_min": spread.min(axis=0),
            "range_max": spread.max(axis=0),
            "range_over_capacity": np.where(has_range, False, np.array(None)),
            "minor_loss": np.where(fittings > 0, at_fittings, np.nan),
            "pressure_loss": head * UNIT_WEIGHT,
            **self._next_sizes(rows, mains, bores, solved),
        }
        bores.before(cells)
        answers = Answers(results | cells, solved)
        if viscosity is None:
            warning = partial(high_velocity_warning, self.catalogue)
            answers.warn(
                velocity > velocity_limit(self.catalogue), warning, velocity, self.systems[rows]
            )
        else:
            solved &= value <= thresholds.HIGHEST_RELATIVE_ROUGHNESS * np.fmin(
                nominal, bores.inside
            )
            reynolds = velocity * bores.inside / viscosity
            regime = (reynolds > darcy.LAMINAR_BELOW) * (1 + (reynolds >= darcy.TURBULENT_ABOVE))
            answers.warn(regime == 1, transition_warning, reynolds)
            answers.results |= {
                "friction_factor": friction_factors(reynolds, value / bores.inside),
                **{"reynolds": reynolds, "regime": _REGIMES[regime], "temperature": celsius},
            }
        solved |= refused
        return answers

    def _unknowns(self, rows: Indexes, given: Mapping[str, Floats], bores: Bores) -> Indexes:
        lacks = np.isnan([given[name] for name in self._names[:_OTHER]])
        lacks[_DIAMETER] = np.isnan(bores.nominal)
        lacks[_ROUGHNESS] &= ~self.catalogued[rows]
        unknown = np.where(lacks.sum(axis=0) == 1, lacks.argmax(axis=0), _OTHER)
        asked = self._asked[rows]
        is_other = asked.astype(bool) & (asked != self._names[unknown])
        return np.where(is_other | self._has_series[rows] & (unknown != _DIAMETER), _OTHER, unknown)

    def _next_sizes(
        self, rows: Indexes, mains: Mains, bores: Bores, solved: Mask
    ) -> dict[str, NDArray[Any]]:
        """As `pressure_pipe` finds them. A row that has none is no longer `solved`."""
        if not (asking := solved & self._has_series[rows]).any():
            return {}
        numbers, names = np.full((4, len(rows)), np.nan), np.full((2, len(rows)), None)
        for group in np.unique(self.groups[rows[asking]]).tolist():
            left = np.flatnonzero(asking & (self.groups[rows] == group))
            try:
                series, sdr, warnings = chosen_series(
                    self.requests[group], self.catalogue, "series", "water"
                )
                sizes = bores_in(series, sdr, "series")
            except Problem:
                continue
            for size, bore in sizes:
                # Half the diameter loses thirty times the head, whatever its roughness.
                if not len(near := left[2 * bore > mains.diameter[left]]):
                    continue
                sold_as, lengths = np.full(len(near), size.sold_as), mains.length[near]
                value = self._roughness.of(rows[near], sold_as, True, lengths).value
                sized = mains.rows(near)._replace(
                    diameter=np.full(len(near), bore), roughness=value
                )
                found = np.array([sold_as, sized.diameter, sized.losses(), sized.velocities()])
                fits = found[2] <= sized.head_loss * (1 + 1e-9)
                chosen, left = near[fits], np.setdiff1d(left, near[fits], assume_unique=True)
                numbers[:, chosen], names[0, chosen], names[1, chosen] = (
                    found[:, fits],
                    size.label,
                    series.id,
                )
                bores.warnings[chosen], bores.info[chosen] = notice_cells(
                    warnings + doubtful_size(series, size)
                )
        solved &= ~(asking & np.isnan(numbers[0]))
        return dict(zip(_SIZE_NUMBERS, numbers, strict=True)) | {
            "size_label": names[0],
            "size_series": names[1],
        }


def _unknown_values(mains: Mains, unknown: Indexes) -> Floats:
    found = np.full(len(unknown), np.nan)
    solvers = (Mains.losses, Mains.flows, Mains.diameters, Mains.lengths, Mains.roughnesses)
    for each in set(unknown.tolist()) - {_OTHER}:
        rows = unknown == each
        found[rows] = solvers[each](mains.rows(rows))
    return found
