"""A measure's number on its way to the library and back. It is never rounded in silence."""

import numbers
import operator
from contextlib import suppress
from typing import Any, SupportsFloat, TypeAlias

Number: TypeAlias = float | tuple[int, int] | tuple[float, str | None]
"""A count or a float; a small fraction; or the nearest float, with the exact digits if known."""


def to_library(value: Any) -> Number | None:
    """`None` if it is no real number."""
    if isinstance(value, float):
        return float(value)
    if (ratio := _ratio(value)) is not None:
        return float(value) if _is_float(value, ratio) else _exact(*ratio)
    if getattr(value, "shape", None) == () and hasattr(value, "item"):
        # One of NumPy's booleans, or an array without dimensions.
        inner = value.item()
        return None if type(inner) is type(value) else to_library(inner)
    if isinstance(value, SupportsFloat):
        with suppress(TypeError, ValueError):
            nearest = float(value)
            return nearest if nearest != nearest or value == nearest else (nearest, None)
    return None


def _ratio(value: Any) -> tuple[int, int] | None:
    """Its numerator and denominator, in whichever way its library gives them."""
    with suppress(TypeError):
        return operator.index(value), 1
    with suppress(AttributeError, TypeError):
        # Sage has methods where the standard library has properties.
        top, bottom = (it() if callable(it) else it for it in (value.numerator, value.denominator))
        return operator.index(top), operator.index(bottom)
    with suppress(AttributeError, ArithmeticError, TypeError, ValueError):
        top, bottom = value.as_integer_ratio()
        return operator.index(top), operator.index(bottom)
    return None


def _is_float(value: Any, ratio: tuple[int, int]) -> bool:
    """Whether it is another library's floating-point number, which a `float` holds exactly."""
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational):
        with suppress(OverflowError):
            return float(value).as_integer_ratio() == ratio
    return False


def _exact(top: int, bottom: int) -> Number:
    if bottom == 1 and 0 <= top < 1 << 64:
        return top
    from decimal import Decimal
    from fractions import Fraction

    top, bottom = Fraction(top, bottom).as_integer_ratio()
    if -(1 << 63) <= top < 1 << 63 and bottom < 1 << 64:
        return top, bottom
    # Unlike `str`, `Decimal` writes an integer of any length.
    digits = f"{Decimal(top)}" if bottom == 1 else f"{Decimal(top)}/{Decimal(bottom)}"
    try:
        return top / bottom, digits
    except OverflowError:
        return float("inf" if top > 0 else "-inf"), digits


def restored(row: dict[str, Any]) -> dict[str, Any]:
    """`row` with an `int` or a `Fraction` for each number that JSON could only round."""
    for label in [*row]:
        # A measure of that very name would have a number.
        if isinstance(row.get(f"{label}_exact", 0), str | None) and (
            digits := row.pop(f"{label}_exact")
        ):
            from decimal import Decimal
            from fractions import Fraction

            top, *bottom = (int(Decimal(part)) for part in digits.split("/"))
            row[label] = Fraction(top, *bottom) if bottom else top
    return row
