"""The factors that the published methods read, and what each measures."""

from roughdb.units.definitions import Dimension

_CLASSES = ("a", "b", "c", "d", "e")
PUMPER_PRESSURES = (2, 3, 4, 5, 6, 7)  # psi
_CONDITIONS = ("excellent", "very-good", "good", "fair", "poor")
_ANY_PLASTICITY = ("c3-plastic", "c4", "minus-c5")

_NUMBERS: dict[str, tuple[str, ...]] = {
    "lining": ("protection-length",),
    "grass": ("n-constant", "shear-power", "cn-constant", "stiffness-power", "height-power"),
    "side-shear": ("steep", "steep-to", "a", "b"),
    "bend-shear": ("sharp", "sharp-to", "gentle", "gentle-from", "a", "b", "c"),
    "blodgett": ("alpha", "a", "b"),
    "bathurst-riprap": ("b1", "b2", "b3", "f1", "f2", "g1", "g2", "g3", "g4"),
    "grass-retardance": _CLASSES,
    "grass-stiffness": _CONDITIONS,
    "grass-cover": tuple(
        f"{kind}-{one}" for kind in ("sod", "bunch", "mixed") for one in _CONDITIONS
    ),
    "soil": ("n", "coarse-shear", "coarse-n", "plasticity"),
    "soil-ch": _ANY_PLASTICITY,
    **{
        f"soil-{name}": ("c1", "c2", "c3", "c6", *_ANY_PLASTICITY)
        for name in ("gm", "gc", "sm", "sc", "ml", "cl", "mh")
    },
    "riprap": (
        *("blodgett-range", "bathurst-range", "unit-weight"),
        *("viscosity", "reynolds", "shields", "safety-factor"),
    ),
    "strickler": ("c",),
    "limerinos": ("c", "a", "b", "relative-radius"),
    "jarrett": ("c", "a", "b", "slope"),
    "bathurst": ("a", "b"),
    "ferguson": ("a1", "a2", "relative-radius"),
    "tractive-force": ("exponent",),
    "n-by-depth-bengtson": (
        *(f"{term}-{piece}" for term in ("top", "start") for piece in range(1, 7)),
        *(f"gradient-{piece}" for piece in range(1, 5)),
        *("minus-gradient-5", "minus-gradient-6"),
    ),
    "n-by-depth-akgiray": ("power-1", "minus-power-2", "power-3", "power-4", "minus-power-5"),
    "hydrant": ("constant",),
    "hydrant-outlet": ("rounded", "square", "projecting"),
    "hydrant-pumper": tuple(f"{pressure}-psi" for pressure in PUMPER_PRESSURES),
}
METHOD_FACTORS: dict[tuple[str, str], Dimension] = {
    **{(group, name): "number" for group, names in _NUMBERS.items() for name in names},
    **{("grass-permissible-shear", name): "stress" for name in _CLASSES},
    ("tractive-force", "critical-shear"): "stress",
    ("soil", "fine-shear"): "stress",
    ("soil", "fine-d75"): "length",
    ("riprap", "d50"): "length",
    ("riprap", "steepest-slope"): "slope",
    ("limerinos", "hydraulic-radius"): "length",
    ("limerinos", "d84"): "length",
    ("jarrett", "hydraulic-radius"): "length",
    ("bathurst", "mean-depth"): "length",
    ("bathurst", "d84"): "length",
}
