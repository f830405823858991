"""SUMO's HBEFA4 emission class for each kind of vehicle, fuel and Euro class.

Each kind has the size that SUMO gives it by default. A Euro class that HBEFA divides stands for its first part.
"""

from __future__ import annotations

KINDS = {
    "cars": ("passenger", "private", "taxi", "hov", "vip"),
    "vans": ("delivery",),
    "trucks": ("truck", "trailer"),
    "buses": ("bus", "coach"),
}
"""SUMO's vehicle classes that each table of a fleet file covers."""

ELECTRIC = "electric"
_LIGHT = {f"euro{n}": f"Euro-{n}" for n in ("1", "2", "3", "4", "5", "6c", "6d-temp", "6d")} | {"euro6": "Euro-6ab"}
_HEAVY = {
    "euro1": "Euro-I",
    "euro2": "Euro-II",
    "euro3": "Euro-III",
    "euro4": "Euro-IV_SCR",
    "euro5": "Euro-V_SCR",
    "euro6": "Euro-VI_A-C",
    "euro6d": "Euro-VI_D-E",
}
_GAS_BUS = {"euro4": "Euro-IV", "euro5": "Euro-V", "euro6": "Euro-VI"}


def _family(fuel: str, pattern: str, euros: dict[str, str]) -> dict[str, str]:
    return {f"{fuel}.{euro}": pattern.format(name) for euro, name in sorted(euros.items())}


def _heavy(size: str, electric: str) -> dict[str, str]:
    return _family("diesel", f"{size}_{{}}", _HEAVY) | {ELECTRIC: electric}


_GAS_CAR = {f"euro{n}": f"Euro-{n}" for n in range(2, 7)}
_CAR = {
    **_family("petrol", "PC_petrol_{}", _LIGHT),
    **_family("diesel", "PC_diesel_{}", _LIGHT),
    **_family("lpg", "PC_LPG_petrol_{}_(LPG)", _GAS_CAR),
    **_family("cng", "PC_CNG_petrol_{}_(CNG)", _GAS_CAR),
    ELECTRIC: "PC_BEV",
}
_VAN = {
    **_family("petrol", "LCV_petrol_N1-III_{}", _LIGHT),
    **_family("diesel", "LCV_diesel_N1-III_{}", _LIGHT),
    ELECTRIC: "LCV_BEV_N1-IIII",  # so spelt in SUMO
}
_BY_CLASS = {
    **dict.fromkeys(KINDS["cars"], _CAR),
    "delivery": _VAN,
    "truck": _heavy("RT_le7.5t", "RigidTruck_BEV_le7.5t"),
    "trailer": _heavy("TT_AT_gt34-40t", "TT_AT_BEV"),
    "bus": _heavy("UBus_Std_gt15-18t", "UBus_Electric_Std_gt15-18t")
    | _family("cng", "UBus_Std_gt15-18t_CNG_{}", _GAS_BUS),
    "coach": _heavy("Coach_3-Axes_gt18t", "Coach_BEV_3-Axes_gt18t")
    | _family("cng", "Coach_3-Axes_gt18t_CNG_{}", _GAS_BUS),
}


def emission_classes(vehicle_class: str) -> dict[str, str]:
    """Return SUMO's emission class for each key of a fleet file, such as `diesel.euro5`."""
    return {key: f"HBEFA4/{name}" for key, name in _BY_CLASS[vehicle_class].items()}
