"""Names for files that are no text, told by their first bytes."""

from __future__ import annotations

import re

#: How many bytes are looked at.
SAMPLE_BYTES = 4096
#: Text has next to none of these bytes, and compressed or random data has 8 in 100.
CONTROL_BYTES = bytes([*range(9), *range(14, 26)])
CONTROL_SHARE = 0.02

_DECOMPRESS = "; decompress it first, or use gzip, xz or bzip2"
_BY_MAGIC = {
    rb"\x93NUMPY": "a NumPy array; `xortrans distance` reads it as a check matrix",
    rb"PK(\x03\x04|\x05\x06)": "a ZIP archive, such as .zip, .npz, .xlsx or .docx",
    rb".{257}ustar(\0| {2}\0)": "a tar archive; unpack it first",
    rb"7z\xbc\xaf": "a 7-Zip archive; unpack it first",
    rb"Rar!\x1a": "a RAR archive; unpack it first",
    rb"\x28\xb5\x2f\xfd": f"compressed with zstd{_DECOMPRESS}",
    rb"\x04\x22\x4d\x18": f"compressed with LZ4{_DECOMPRESS}",
    rb"\x5d\0\0[\0\x80]": f"compressed with LZMA{_DECOMPRESS}",
    rb"\x1f\x8b|\xfd7zXZ|BZh\d1AY&SY": "compressed twice; decompress it first",
    rb"%PDF-\d": "a PDF document",
    rb"\xd0\xcf\x11\xe0": "an Office document; save it as text",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "an image",
    rb"\x7fELF|\xcf\xfa\xed\xfe|MZ\x90\0": "a program",
    rb"MATLAB \d\.\d MAT-file": "a MATLAB file; save the matrix as text",
    rb"\x89HDF": "an HDF5 file",
    rb"\x80[\x02-\x05]": "a Python pickle, which is never loaded",
    rb"aig( \d+){5}": "a circuit in binary AIGER; `xortrans prove` reads it",
}
#: In binary DRAT, LRAT, FRAT and XLRUP a step is a letter, numbers, and a zero byte.
_BY_STEPS = {
    rb"(o[^\0]+\0){2}": "a binary FRAT proof; `xortrans RECORD --cnf F.cnf` translates it",
    rb"[adox][^\0]*\0": "a binary proof; `xortrans check` judges DRAT and LRAT",
}


def name_binary_file(head: bytes) -> str:
    """What a file that starts with these bytes is, or "" if it may be text in a one-byte code."""
    head = head[:SAMPLE_BYTES]
    if name := _first_match(_BY_MAGIC, head):
        return name
    if len(head) - len(head.translate(None, CONTROL_BYTES)) <= CONTROL_SHARE * len(head):
        return ""
    return _first_match(_BY_STEPS, head) or "a binary file"


def _first_match(names: dict[bytes, str], head: bytes) -> str:
    if head.isascii() and b"\0" not in head and head[:1] in b"cp*":
        return ""  # This spares most formulas the compiling of the patterns.
    return next((name for pattern, name in names.items() if re.match(pattern, head, re.S)), "")
