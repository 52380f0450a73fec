"""The few protocol buffer messages that make up an ONNX model. The field numbers are those of onnx.proto.

The `onnx` package would write them too, but importing it holds up every thread of the editor for up to a second.
"""

import struct
from collections.abc import Mapping, Sequence

import numpy as np

Value = int | float | str | bytes
Attribute = int | float | list[int]

_ELEMENTS = {"float32": 1, "uint8": 2, "int8": 3, "int64": 7}
#: For each type of attribute, the field that holds it and the type's code.
_ATTRIBUTES = {float: (2, 1), int: (3, 2), list: (8, 7)}
_IR_VERSION, _EXTERNAL = 8, 1
_VARINT, _SIZED, _FIXED_32 = 0, 2, 5


def tensor(name: str, array: np.ndarray) -> bytes:
    data = array.astype(array.dtype.newbyteorder("<")).tobytes()
    return _message({1: array.shape, 2: _ELEMENTS[array.dtype.name], 8: name, 9: data})


def external_tensor(name: str, array: np.ndarray) -> bytes:
    """A tensor whose contents are given to the runtime separately."""
    location = _message({1: "location", 2: name})
    return _message({1: array.shape, 2: _ELEMENTS[array.dtype.name], 8: name, 13: location, 14: _EXTERNAL})


def value(name: str, element: str, dimensions: Sequence[int | str] = ()) -> bytes:
    """An input or an output. A dimension that varies has a name."""
    sizes = [_message({2 if isinstance(size, str) else 1: size}) for size in dimensions]
    kind = _message({1: _ELEMENTS[element], 2: [_message({1: sizes})] if sizes else []})
    return _message({1: name, 2: _message({1: kind})})


def node(
    operator: str, domain: str, inputs: Sequence[str], outputs: Sequence[str], attributes: Mapping[str, Attribute]
) -> bytes:
    settings = []
    for name, setting in attributes.items():
        field, code = _ATTRIBUTES[type(setting)]
        settings.append(_message({1: name, field: setting, 20: code}))
    return _message({1: inputs, 2: outputs, 4: operator, 5: settings, 7: domain})


def model(
    nodes: list[bytes], tensors: list[bytes], inputs: list[bytes], outputs: list[bytes], opsets: Mapping[str, int]
) -> bytes:
    graph = _message({1: nodes, 2: "network", 5: tensors, 11: inputs, 12: outputs})
    return _message({1: _IR_VERSION, 7: graph, 8: [_message({1: name, 2: number}) for name, number in opsets.items()]})


def _message(fields: Mapping[int, Value | Sequence[Value]]) -> bytes:
    return b"".join(
        _field(number, item)
        for number, items in fields.items()
        for item in ([items] if isinstance(items, Value) else items)
    )


def _field(number: int, item: Value) -> bytes:
    if isinstance(item, int):
        return _varint(number << 3 | _VARINT) + _varint(item % 2**64)
    if isinstance(item, float):
        return _varint(number << 3 | _FIXED_32) + struct.pack("<f", item)
    data = item.encode() if isinstance(item, str) else item
    return _varint(number << 3 | _SIZED) + _varint(len(data)) + data


def _varint(number: int) -> bytes:
    return bytes([number]) if number < 0x80 else bytes([number & 0x7F | 0x80]) + _varint(number >> 7)
