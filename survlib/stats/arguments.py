"""Plain numbers and labels from whatever a caller holds: lists, NumPy, pandas or polars.

NumPy would turn a duration into a count of nanoseconds, a masked value into whatever lies beneath it, and a NaN among
words into the word "nan". Each is refused here with its remedy. An array of plain numbers costs almost nothing.
"""

import datetime
import math
from collections.abc import Collection, Hashable
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

FILL_IN = "supply the value, or leave the subject out of every argument"
_NUMERIC_KINDS = "biuf"
_TEXT_FROM_FLOATS = np.dtype("U32")  # what np.array(["a", np.nan]) gives


def _is_missing(value: Any) -> bool:
    """None, NaN, NaT, a masked value or pandas' NA, which has no truth value."""
    if value is None or value is np.ma.masked:
        return True
    if isinstance(value, tuple):
        return any(map(_is_missing, value))
    unequal = value != value
    try:
        return bool(unequal.any() if isinstance(unequal, np.ndarray) else unequal)
    except TypeError:
        return True


def _is_number(kind: type) -> bool:
    return issubclass(kind, Real | Decimal | np.bool_) and not issubclass(kind, np.timedelta64)


def _why_not_a_number(value: Any, if_missing: str, if_text: str | None) -> str:
    if _is_missing(value):
        return f"is {value}, a missing value: {if_missing}"
    if isinstance(value, datetime.timedelta | np.timedelta64):
        return (
            f"is a duration ({value}), not a number: divide by your unit of time, as in"
            " `duration / datetime.timedelta(days=1)`, or `duration / np.timedelta64(1, 'D')` in NumPy"
        )
    if isinstance(value, datetime.date | datetime.time | np.datetime64):
        return (
            f"is a date or a time of day ({value}), not a number: subtract the start of follow-up and divide by your"
            " unit of time, as in `(date - start) / datetime.timedelta(days=1)`"
        )
    if isinstance(value, str | bytes):
        return f"is the text {np.asarray(value).item()!r}, not a number: {if_text or 'convert it to one first'}"
    return f"is of type {type(value).__name__}, but it must be one plain number"


def _place(name: str, values: NDArray, index: int) -> str:
    return f"{name}[{index}]" if values.ndim else name


def _as_array(name: str, values: Any, if_missing: str) -> NDArray:
    """An array in which no value has changed its nature: a list of mixed types stays one of objects."""
    if type(values) is np.ndarray:
        return values
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        place = _place(name, values, int(np.ma.getmaskarray(values).argmax()))
        raise ValueError(f"{place} is masked, a missing value: {if_missing}")
    if isinstance(values, list | tuple):
        kinds = set(map(type, values))
        if len(kinds) > 1 and not all(map(_is_number, kinds)):
            return np.fromiter(values, dtype=object, count=len(values))
    return np.asarray(values)


def _spells_a_number(value: Any) -> bool:
    if not isinstance(value, str | bytes):
        return False
    try:
        float(value)
    except ValueError:
        return False
    return True


def _converted(name: str, array: NDArray, if_missing: str, if_text: str | None) -> NDArray[np.float64]:
    if not all(map(_is_number, set(map(type, array.flat)))):
        for index, value in enumerate(array.flat):
            if not (_is_number(type(value)) or (if_text is None and _spells_a_number(value))):
                raise ValueError(f"{_place(name, array, index)} {_why_not_a_number(value, if_missing, if_text)}")
    return array.astype(float)


def as_numbers(name: str, values: Any, if_missing: str = "it must be a number", if_text: str | None = None) -> NDArray:
    """Booleans, integers or floats in any shape, none of them missing. They may be infinite.

    Text such as "3.5" is read as its number, except where it may be a label: there `if_text` gives the remedy.
    """
    array = _as_array(name, values, if_missing)
    if array.dtype.kind not in _NUMERIC_KINDS:
        array = _converted(name, array, if_missing, if_text)
    if array.dtype.kind == "f" and array.size and math.isnan(array.min()):
        place = _place(name, array, int(np.isnan(array).argmax()))
        raise ValueError(f"{place} is nan, a missing value: {if_missing}")
    return array


def as_floats(name: str, values: Any) -> NDArray[np.float64]:
    return as_numbers(name, values).astype(float, copy=False)


def as_number(name: str, value: Any) -> float:
    """One number that is not NaN."""
    if isinstance(value, float | int) and not math.isnan(value):
        return float(value)
    array = as_numbers(name, value, if_text="write it without quotes")
    if array.size != 1:
        raise ValueError(f"{name} holds {array.size} values, but it must be one number")
    return float(array.item())


def as_finite(name: str, value: Any) -> float:
    number = as_number(name, value)
    if math.isinf(number):
        raise ValueError(f"{name} must be finite, not {value}")
    return number


def as_positive(name: str, value: Any) -> float:
    number = as_number(name, value)
    if not 0 < number < math.inf:
        raise ValueError(f"{name} must be positive and finite, not {value}")
    return number


def as_share(name: str, value: Any) -> float:
    """A level or a probability, strictly between 0 and 1."""
    number = as_number(name, value)
    if not 0 < number < 1:
        raise ValueError(f"{name} must lie between 0 and 1, not {value}")
    return number


def as_count(name: str, value: Any, least: int) -> int:
    number = as_number(name, value)
    if not (number >= least and number.is_integer()):
        raise ValueError(f"{name} must be a whole number, at least {least}, not {value}")
    return int(number)


def check_choice(name: str, value: Any, choices: Collection[str]) -> None:
    if not (isinstance(value, str) and value in choices):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def _missing_labels(labels: NDArray, given_as_array: bool) -> NDArray[np.bool_]:
    if labels.dtype.kind in "fcmM":
        return np.isnan(labels)
    if labels.dtype.kind == "O":
        return np.array([type(label) is not str and _is_missing(label) for label in labels.flat], dtype=bool)
    if given_as_array and labels.dtype == _TEXT_FROM_FLOATS:
        return labels == "nan"
    return np.zeros(labels.shape, dtype=bool)


def as_labels(name: str, values: Any) -> NDArray:
    """Labels that can be sorted, none of them missing. Numbers among words are read as words."""
    remedy = "every subject needs a label, so supply it, or leave the subject out of every argument"
    labels = _as_array(name, values, remedy)
    if labels.dtype.kind in "biu":
        return labels
    if labels.dtype.kind == "T":
        labels = labels.astype(object)
    missing = _missing_labels(labels, given_as_array=isinstance(values, np.ndarray))
    if missing.any():
        index = int(missing.argmax())
        raise ValueError(f"{_place(name, labels, index)} is {labels.flat[index]}, a missing value: {remedy}")
    if labels.dtype.kind in "mM" and np.datetime_data(labels.dtype)[0] == "ns":
        return labels.astype(f"{labels.dtype.kind}8[us]")  # Python has no nanoseconds, so each would become a count
    if labels.dtype.kind == "O":
        kinds = set(map(type, labels.flat))
        if all(issubclass(kind, Real | np.bool_) for kind in kinds):
            return np.array(labels.tolist())
        if len(kinds) > 1 and any(issubclass(kind, str) for kind in kinds):
            return labels.astype(str)
    return labels


def position_of_reference(reference: Hashable | None, labels: tuple[Hashable, ...], among: str) -> int:
    """By default, the first."""
    if reference is None:
        return 0
    if _is_missing(reference) or reference not in labels:
        raise ValueError(f"reference {reference!r} is not among the {among} {labels}")
    return labels.index(reference)
