"""Reads many numbers out of text at once. Python's `float` would take most of the time of reading an ARPA file."""

import numpy as np

_WIDTH = 8
#: Item n keeps the first n of eight bytes.
_FIRST = np.array([(1 << 8 * n) - 1 for n in range(_WIDTH + 1)], np.uint64)
_ZEROS, _SIXES, _HIGH_HALVES = (np.uint64(int.from_bytes(bytes([byte]) * _WIDTH)) for byte in (ord("0"), 6, 0xF0))
#: Each step joins neighbouring groups of digits, of this many bits, and keeps every other group.
_JOINS = ((8, 10, 0x00FF00FF00FF00FF), (16, 100, 0x0000FFFF0000FFFF), (32, 10_000, 0x00000000FFFFFFFF))


def decimals(data: bytes, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The number in each span, or nan. At least ten bytes of `data` must follow the last.

    Nearly all are one digit with up to eight decimals, and those decimals are worked on as one 64-bit integer.
    """
    text = np.frombuffer(data, np.uint8)
    negative = text.take(starts) == ord("-")
    units = starts + negative
    places = ends - units - 2
    whole = text.take(units) - np.uint8(ord("0"))
    digits = np.ndarray(len(data) - _WIDTH + 1, "<u8", data, strides=(1,))[units + 2] ^ _ZEROS
    digits &= _FIRST.take(places, mode="clip")
    usual = (whole < 10) & (places <= _WIDTH) & ((places == -1) | (text.take(units + 1) == ord(".")))
    usual &= (digits | (digits + _SIXES)) & _HIGH_HALVES == 0
    for bits, scale, kept in _JOINS:
        digits = (digits * np.uint64(scale) + (digits >> np.uint64(bits))) & np.uint64(kept)
    values = (whole * 1e8 + digits) / np.where(negative, -1e8, 1e8)
    others = np.flatnonzero(~usual)
    spans = zip(starts[others].tolist(), ends[others].tolist(), strict=True)
    values[others] = [_float_or_nan(data[start:end]) for start, end in spans]
    return values


def _float_or_nan(text: bytes) -> float:
    try:
        return float(text)
    except ValueError:
        return np.nan
