"""Numbers that are known only by a formula. The native module reads and simplifies the text."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Any, NoReturn

from . import _core
from ._arrays import scalar_in
from ._errors import InputError
from ._tracing import note_place


@dataclass(frozen=True, eq=False)
class Index:
    """A drawn operator, which in a batch is one of its members."""

    member: int = 0

    def _refuse(self, *_: object) -> NoReturn:
        raise InputError("an index has no value; it can only select, as in A[i], s.w[i] and q[i]")

    __bool__ = __index__ = __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = _refuse
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __mod__ = _refuse


@dataclass(frozen=True)
class Condition:
    """A comparison of formulas, for a theorem's `given`."""

    text: str

    def __bool__(self) -> NoReturn:
        raise InputError(f"'{self.text}' is neither true nor false until there are values; use "
                         "pc.max or pc.min, or list it in a theorem's `given`")


def one_member(*members: int | None) -> int | None:
    known = set(members) - {None}
    if len(known) > 1:
        raise InputError("this mixes two indices of the batch, which only a sum over it may do")
    return known.pop() if known else None


def exact_text(value: object) -> str | None:
    """A number as a formula reads it, or None if it is no number."""
    scalar = scalar_in(value)
    if isinstance(scalar, float):
        if not math.isfinite(scalar):
            raise InputError(f"{scalar} is not a finite number")
        scalar = Fraction(scalar)
    return None if scalar is None else str(scalar)


class Formula:
    """A number that depends on parameters, on constants of the problem, or on k."""

    __array_ufunc__ = None  # so that a NumPy number on the left leaves the work to this class

    def __init__(self, text: str, member: int | None = None) -> None:
        self.text = _core.simplify_formula(text)
        self.member = member if "[i]" in self.text else None

    def _with(self, pattern: str, other: object) -> Any:
        operand = as_formula(other)
        if operand is None:
            return NotImplemented
        if pattern in ("{0}/{1}", "{1}/{0}"):
            note_place(operand.text if pattern == "{0}/{1}" else self.text)
        return Formula(pattern.format(f"({self.text})", f"({operand.text})"),
                       one_member(self.member, operand.member))

    def __add__(self, other: object) -> Any:
        return self._with("{0}+{1}", other)

    def __radd__(self, other: object) -> Any:
        return self._with("{1}+{0}", other)

    def __sub__(self, other: object) -> Any:
        return self._with("{0}-{1}", other)

    def __rsub__(self, other: object) -> Any:
        return self._with("{1}-{0}", other)

    def __mul__(self, other: object) -> Any:
        return self._with("{0}*{1}", other)

    def __rmul__(self, other: object) -> Any:
        return self._with("{1}*{0}", other)

    def __truediv__(self, other: object) -> Any:
        return self._with("{0}/{1}", other)

    def __rtruediv__(self, other: object) -> Any:
        return self._with("{1}/{0}", other)

    def __pow__(self, other: object) -> Any:
        note_place(self.text)
        exponent = formula_of(other).text
        if exponent in ("0.5", "1/2"):
            return sqrt(self)
        return self._with("{0}^{1}", other)

    def __rpow__(self, other: object) -> Any:
        return self._with("{1}^{0}", other)

    def __neg__(self) -> Formula:
        return Formula(f"-({self.text})", self.member)

    def __pos__(self) -> Formula:
        return self

    def __abs__(self) -> Formula:
        return maximum(self, -self)

    def _compared(self, sign: str, other: object) -> Condition:
        return Condition(f"{self.text} {sign} {formula_of(other).text}")

    def __le__(self, other: object) -> Condition:
        return self._compared("<=", other)

    def __lt__(self, other: object) -> Condition:
        return self._compared("<", other)

    def __ge__(self, other: object) -> Condition:
        return self._compared(">=", other)

    def __gt__(self, other: object) -> Condition:
        return self._compared(">", other)

    def __eq__(self, other: object) -> Any:
        return self._compared("==", other)

    def _refuse(self, *_: object) -> NoReturn:
        raise InputError(f"{self.text} has no value while the step is recorded; it can be added, "
                         "multiplied, and given to pc.sqrt, pc.exp, pc.log, pc.max and pc.min")

    __bool__ = __float__ = __index__ = __iter__ = __len__ = __mod__ = __floordiv__ = _refuse

    def __repr__(self) -> str:
        return self.text


class Name(Formula):
    """A parameter or a constant. With a subscript it is a list, with an entry for each operator."""

    def __init__(self, name: str, lists: set[str]) -> None:
        super().__init__(name)
        self._lists = lists

    def as_list(self) -> str:
        self._lists.add(self.text)
        return self.text

    def __getitem__(self, index: Index | int) -> Formula:
        if isinstance(index, Index):
            return Formula(f"{self.as_list()}[i]", index.member)
        return Formula(f"{self.as_list()}[{operator_number(index)}]")


def operator_number(index: Any) -> int:
    if isinstance(index, bool) or not hasattr(index, "__index__") or index.__index__() < 0:
        raise InputError(f"an operator is chosen by an index or a number from 0, not {index!r}")
    return int(index)


def as_formula(value: object) -> Formula | None:
    if isinstance(value, Formula):
        return value
    text = exact_text(value)
    return None if text is None else Formula(text)


def formula_of(value: object) -> Formula:
    formula = as_formula(value)
    if formula is None:
        raise InputError(f"expected a number or a formula, found {type(value).__name__}")
    return formula


def is_same(a: str, b: str) -> bool:
    return a == b or Formula(f"({a})-({b})").text == "0"


def _function(name: str, value: object) -> Formula:
    argument = formula_of(value)
    note_place(argument.text)
    return Formula(f"{name}({argument.text})", argument.member)


def sqrt(value: object) -> Formula:
    """The square root of a formula."""
    return _function("sqrt", value)


def exp(value: object) -> Formula:
    """e to the power of a formula."""
    return _function("exp", value)


def log(value: object) -> Formula:
    """The natural logarithm of a formula."""
    return _function("log", value)


def _combined(name: str, pattern: str, values: tuple[Any, ...]) -> Formula:
    if len(values) == 1 and not isinstance(values[0], (Formula, str)) and isinstance(
            values[0], Iterable):
        values = tuple(values[0])
    elif len(values) == 1:
        return Formula(f"{name}({formula_of(values[0]).text})")
    if not values:
        raise InputError(f"pc.{name} needs at least one value")
    return reduce(lambda a, b: a._with(pattern, b), map(formula_of, values))


def maximum(*values: object) -> Formula:
    """The largest of several formulas, or of one formula in i over all operators."""
    return _combined("max", "max({0},{1})", values)


def minimum(*values: object) -> Formula:
    """The least of several formulas, or of one formula in i over all operators."""
    return _combined("min", "min({0},{1})", values)


def total(value: object) -> Formula:
    """The sum of a formula in i over all operators."""
    return _combined("sum", "{0}+{1}", (value,))


def mean(value: object) -> Formula:
    """The mean of a formula in i over all operators, by the problem's probabilities."""
    text = formula_of(value).text
    return Formula(f"sum(probability[i]*({text}))" if "[i]" in text else text)
