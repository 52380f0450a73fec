"""A set of strings in a few bits each, which may claim a string that it was never given."""

import math
from collections.abc import Collection

import numpy as np

try:  # This is hashlib's own function. Importing hashlib would also load OpenSSL, which takes 4 MiB.
    from _blake2 import blake2b
except ImportError:
    from hashlib import blake2b

_HASHES = 15
#: With that many hashes, this gives about 3 false claims in 100,000.
_BITS_A_STRING = _HASHES / math.log(2)


def _hashes(string: str) -> tuple[int, int]:
    digest = int.from_bytes(blake2b(string.encode("utf-8", "surrogatepass"), digest_size=12).digest(), "little")
    return digest >> 48, digest & (1 << 48) - 1


class BloomFilter:
    def __init__(self, bits: np.ndarray) -> None:
        self.bits = bits

    @classmethod
    def of(cls, strings: Collection[str]) -> "BloomFilter":
        size = 8 * math.ceil(max(len(strings), 8) * _BITS_A_STRING / 8)
        first, step = np.array([_hashes(string) for string in strings], np.int64).reshape(-1, 2).T
        bits = np.zeros(size, bool)
        for n in range(_HASHES):
            bits[(first + n * step + n**3) % size] = True
        return cls(np.packbits(bits, bitorder="little"))

    def __contains__(self, string: str) -> bool:
        first, step = _hashes(string)
        size = 8 * len(self.bits)
        places = ((first + n * step + n**3) % size for n in range(_HASHES))
        return all(self.bits.item(place >> 3) >> (place & 7) & 1 for place in places)
