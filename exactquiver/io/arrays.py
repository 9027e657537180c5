"""The binary files of NumPy, SciPy and MATLAB. Sizes are tested before memory is taken, and nothing is unpickled."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from math import prod
from typing import Any

from .. import limits
from ..entries.containers import Table, sparse_table, tabulated
from ..errors import ExactQuiverError, InputError, brief, located
from ..stopping import DiedError, within
from .text import unpacked_limit

NPY, ZIP, MAT = b"\x93NUMPY", b"PK\x03\x04", b"MATLAB 5.0"


def read(data: bytes) -> list[Table] | None:
    """None for a file of another format."""
    if data.startswith(NPY):
        return [table for array in _arrays(data) for table in _tables(array)]
    if data.startswith(ZIP):
        return _npz(data)
    return _mat(data) if data.startswith(MAT) else None


@contextmanager
def _reading(what: str) -> Iterator[None]:
    """The libraries raise errors of any type on a damaged file."""
    try:
        yield
    except (ExactQuiverError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"{what} is damaged: {error}") from None


def _arrays(data: bytes) -> Iterator[Any]:
    """Each call of numpy.save on an open file adds an array. A header can ask for any amount of memory."""
    from numpy.lib import format as npy

    stream = io.BytesIO(data)
    while (start := stream.tell()) < len(data):
        with _reading("the .npy file"):
            read_header = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
            shape, _, dtype = read_header(stream)
        if dtype.kind not in "biufcUS" or not dtype.itemsize:
            raise InputError(f"an array of type {dtype} is not read; save integers, or entries as strings")
        if min(shape, default=0) < 0 or prod(shape) * dtype.itemsize > len(data) - stream.tell():
            raise InputError("the .npy file is cut short")
        limits.enforce(max([prod(shape), *shape]), limits.ENTRIES, "the number of matrix entries")
        stream.seek(start)
        with _reading("the .npy file"):
            array = npy.read_array(stream, allow_pickle=False)
        yield array


def _tables(array: Any) -> list[Table]:
    """Of a matrix, dense or sparse, or of a stack whose first axis counts the matrices."""
    if array.ndim not in (2, 3):
        raise InputError(f"expected a matrix or a stack of matrices, got an array of shape {array.shape}")
    numbers = array.astype(int) if array.dtype.kind == "b" else array
    if hasattr(array, "tocoo"):
        return [sparse_table(numbers)]
    limits.enforce(prod(array.shape[:-2]), limits.ARROWS, "the number of matrices")
    return [tabulated(matrix, f"matrix {k}") for k, matrix in enumerate(numbers if array.ndim == 3 else [numbers], 1)]


def _named(name: str, array: Any) -> list[Table]:
    try:
        return _tables(array)
    except ExactQuiverError as error:
        raise located(error, f"array {brief(name)}") from None


def _npz(data: bytes) -> list[Table] | None:
    """The arrays in the order in which they were saved, or the one matrix of scipy.sparse.save_npz."""
    import zipfile

    with _reading("the zip archive"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if not all(member.filename.endswith(".npy") for member in members):
            return None
        limits.enforce(sum(member.file_size for member in members), unpacked_limit(data), "the unpacked size")
        arrays = [(member.filename[:-4], array) for member in members for array in _arrays(archive.read(member))]
    if {"format", "shape", "data"} <= {name for name, _ in arrays}:
        from scipy.sparse import load_npz

        with _reading("the sparse matrix"):
            return _tables(_checked(load_npz(io.BytesIO(data))))
    return [table for name, array in arrays for table in _named(name, array)]


def _checked(matrix: Any) -> Any:
    """SciPy's compiled code trusts the indices."""
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return matrix


def _mat(data: bytes) -> list[Table]:
    """A damaged file can crash SciPy's reader, so that runs in a process of its own."""
    with _reading("the .mat file"):
        _enforce_unpacked_size(data)
        try:
            variables = within(float("inf"), _mat_variables, (data,), {})
        except DiedError:
            raise InputError("the .mat file is damaged: SciPy's reader crashed on it") from None
        return [table for name, value in variables for table in _variable(name, value)]


def _mat_variables(data: bytes) -> list[tuple[str, Any]]:
    """In the order in which they were saved."""
    from scipy.io import loadmat, whosmat

    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)  # of a variable that SciPy would skip or replace
        listed = whosmat(io.BytesIO(data))
        dense = sum(prod(shape) for _, shape, kind in listed if kind not in ("sparse", "logical"))
        limits.enforce(dense, limits.ENTRIES, "the number of matrix entries")
        variables = loadmat(io.BytesIO(data))
    return [(name, variables[name]) for name, _, _ in listed]


def _enforce_unpacked_size(data: bytes) -> None:
    """After a header of 128 bytes, each variable has a type and a length. Type 15 is compressed."""
    import struct
    import zlib

    at, total, allowed = 128, 0, unpacked_limit(data)
    while at + 8 <= len(data):
        kind, length = struct.unpack_from("<II" if data[126:128] == b"IM" else ">II", data, at)
        if kind == 15:
            total += len(zlib.decompressobj().decompress(data[at + 8 : at + 8 + length], allowed + 1))
            limits.enforce(total, allowed, "the unpacked size (save with the option -v6)")
        at += 8 + length


def _variable(name: str, value: Any) -> list[Table]:
    """MATLAB's pages are A(:, :, k). The SuiteSparse collection keeps its matrix in Problem.A."""
    if name == "Problem" and "A" in (value.dtype.names or ()) and value.size == 1:
        return _variable("Problem.A", value["A"].item())
    if value.dtype.kind == "O":
        return [table for k, cell in enumerate(value.ravel("F"), 1) for table in _variable(f"{name}{{{k}}}", cell)]
    if value.dtype.kind not in "biufc":
        raise InputError(f"the variable {brief(name)} is no array of numbers; save the matrices alone")
    return _named(name, value.transpose(2, 0, 1) if value.ndim == 3 else _checked(value))
