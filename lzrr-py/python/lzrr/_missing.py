"""Missing values, which are no symbols: each NaN would be one of its own."""

from collections.abc import Hashable
from typing import Any, NoReturn

from ._progress import warn


def refuse_masked(text: Any) -> None:
    import numpy

    if numpy.ma.is_masked(text):
        raise ValueError(
            "the array has masked elements, which are missing values; pass text.compressed() or "
            "text.filled()"
        )


def refuse_gaps(text: Any, vector: Any) -> None:
    """`vector` is the array that `text` converts to, in which a gap may no longer show."""
    import numpy

    refuse_masked(text)
    # These are the names in pandas, and in Arrow and Polars.
    if own_test := getattr(text, "isna", None) or getattr(text, "is_null", None):
        try:
            gaps = numpy.asarray(own_test())
        except NotImplementedError:
            # A `MultiIndex` has tuples, which are checked as tokens.
            return
    elif vector.dtype.kind in "fcmM":
        gaps = numpy.isnan(vector)
    else:
        return
    if gaps.any():
        position = int(gaps.argmax())
        _refuse(vector.flat[position], position)


def distinct(tokens: list[Hashable]) -> list[Hashable]:
    """Each token once, in the order of their first occurrences."""
    try:
        found = list(dict.fromkeys(tokens))
    except TypeError as error:
        # NumPy's `masked` and a signalling NaN have no hash.
        for position, token in enumerate(tokens):
            if getattr(token, "ndim", 0) == 0 and _is_missing(token):
                _refuse(token, position)
        raise TypeError(f"the items of text must be hashable: {error}") from None
    for token in found:
        if token is None:
            warn(
                f"None, first at position {_position(tokens, token)}, is parsed as a symbol; if it "
                "stands for a missing value, drop or fill those first"
            )
        elif _is_missing(token):
            _refuse(token, _position(tokens, token))
    return found


def _is_missing(token: Any) -> bool:
    """A missing value is not equal to itself, or cannot say."""
    if isinstance(token, str | int):
        return False
    if isinstance(token, tuple | frozenset):
        return any(map(_is_missing, token))
    try:
        return not token == token  # noqa: SIM201
    except (ArithmeticError, TypeError):
        return True


def _position(tokens: list[Hashable], token: Hashable) -> int:
    return next(position for position, it in enumerate(tokens) if it is token)


def _refuse(value: object, position: int) -> NoReturn:
    raise ValueError(
        f"the text has a missing value at position {position}: {value}; drop or fill the missing "
        "values first"
    )
