"""A number from a user's measure is exact, or its text is undecided."""

from decimal import Decimal
from fractions import Fraction

import gmpy2
import numpy as np
import pytest
import sympy

import lzrr

LIMITS = {"budget": 100, "max_len": 5}


class WithMethods:
    """As Sage's rationals are."""

    def __init__(self, top, bottom):
        self.numerator, self.denominator = lambda: WithIndex(top), lambda: WithIndex(bottom)

    def __index__(self):
        raise TypeError("it is no integer")


class WithIndex:
    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


class WithRatio:
    def __init__(self, top, bottom):
        self.as_integer_ratio = lambda: (top, bottom)


INTEGERS = [int, Fraction, Decimal, gmpy2.mpz, gmpy2.mpq, sympy.Integer, WithIndex]
FRACTIONS = [Fraction, gmpy2.mpq, sympy.Rational, WithMethods, WithRatio]


def measured(number):
    [value] = lzrr.measure(b"a", lambda index: number).values()
    return value


@pytest.mark.parametrize("kind", INTEGERS)
@pytest.mark.parametrize("value", [0, -1, 2**53 + 1, -(2**63), -(2**63) - 1, 2**64 - 1, 2**64])
def test_an_integer_stays_that_integer(kind, value):
    assert (type(measured(kind(value))), measured(kind(value))) == (int, value)


def test_so_does_one_past_every_float_and_every_type_of_numpys():
    assert measured(-(10**5000)) == -(10**5000)
    for number in np.int8(-3), np.uint64(2**64 - 1), np.array(-3), np.True_, True:
        assert (type(measured(number)), measured(number)) == (int, number)


@pytest.mark.parametrize("kind", FRACTIONS)
def test_a_fraction_is_exact_in_a_claim(kind):
    lzrr.measure(lambda index: kind(-len(index), 49), name="m")
    report = lzrr.refute("49 * m + n == 0", **LIMITS)
    assert (report.refuted, report.coverage["undecided"]) == (False, 0)
    assert lzrr.refute("49 * m > -3", **LIMITS).counterexample == b"aaa"
    assert measured(kind(2**70 - 1, 2**70)) == 1 - Fraction(1, 2**70)


@pytest.mark.parametrize(
    "nearly_one",
    [
        *(kind(2**70 - 1, 2**70) for kind in FRACTIONS),
        Decimal("0." + "9" * 25),
        gmpy2.mpfr("0." + "9" * 25, 200),
        sympy.Float("0." + "9" * 25, 50),
        1 - sympy.exp(-99),
        1 - np.finfo(np.longdouble).epsneg,
    ],
    ids=lambda number: type(number).__name__,
)
def test_rounding_refutes_no_true_claim(nearly_one):
    lzrr.measure(lambda index: nearly_one, name="m")
    assert not lzrr.refute("m < 1", **LIMITS).refuted


def test_a_float_of_any_library_is_that_float():
    for number in np.float32(0.25), gmpy2.mpfr(0.25), sympy.Float(0.25), np.array(0.25):
        assert measured(number) == 0.25
    assert measured(sympy.sqrt(2)) == 2**0.5


@pytest.mark.parametrize("wrong", [1j, np.complex64(1), sympy.Symbol("x"), np.str_("1"), None])
def test_what_is_no_real_number_is_refused(wrong):
    with pytest.raises(TypeError, match="not a number"):
        measured(wrong)
