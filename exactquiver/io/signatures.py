"""Formats by their first bytes, so that a file in the wrong place is named, with what to do about it."""

from __future__ import annotations

import re

_MATRICES = "which load_matrices and the commands ncrank, dm and pattern read"
_BINARY = {
    b"\x93NUMPY": f"a .npy file, {_MATRICES}",
    b"PK\x03\x04": "a zip archive; load_matrices reads only .npz. Unpack it, or save a spreadsheet as CSV",
    b"MATLAB 5.0": f"a .mat file, {_MATRICES}",
    b"MATLAB 7.3": "a .mat file of version 7.3; save it with the option -v7",
    b"Octave-1-": "a binary file of Octave; save it with the option -text or -v7",
    b"\x89HDF": "an HDF5 file; load the arrays with h5py, and pass them in",
    b"\xd0\xcf\x11\xe0": "an .xls or .doc file; save a spreadsheet as CSV",
    b"PAR1": "a Parquet file; load it with pandas, and pass the table in",
    b"BZh": "packed by bzip2; unpack it first",
    b"\xfd7zXZ": "packed by xz; unpack it first",
    **dict.fromkeys([b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"], "a pickle, which is never opened"),
}
_COMMENTS = r"(?:[ \t]*(?:[#%][^\r\n]*)?[\r\n])*[ \t]*"
_PERSISTENCE = re.compile(_COMMENTS + "(?:scc2020|firep|x-grades|--datatype)", re.IGNORECASE)
_TABLE = re.compile(_COMMENTS + r"(?:[-+]?[0-9]|sep=|matrix |permutation |integer matrix )")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
HEAD = 10_000  # bytes or characters that are looked at

PERSISTENCE = "this is a persistence module, which PersistenceModule.load and the command persistence read"
BINARY = "this is a binary file of no known format; if it comes from the MeatAxe, turn it into text with zpr"


def of_bytes(data: bytes) -> str | None:
    return next((f"this is {what}" for start, what in _BINARY.items() if data.startswith(start)), None)


def of_text(text: str) -> str | None:
    """What is neither JSON nor a file of matrices."""
    return BINARY if _CONTROL.search(text[:HEAD]) else PERSISTENCE if _PERSISTENCE.match(text[:HEAD]) else None


def instead_of_json(text: str) -> str | None:
    if found := of_text(text):
        return found
    if not _TABLE.match(text[:HEAD]):
        return None
    return f"this is no JSON, but looks like a file of matrices, {_MATRICES}. A MeatAxe module is read by load_meataxe"
