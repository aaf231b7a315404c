"""The files in a user's zip archive."""

import io
import zipfile
from pathlib import Path, PurePosixPath

from taishin.core.errors import InputError
from taishin.core.notes import listed
from taishin.files.limits import MAX_BYTES

ZIP = b"PK\x03\x04"
_CLUTTER = ("__MACOSX", ".DS_Store", "Thumbs.db")


def members(data: bytes, path: Path) -> dict[PurePosixPath, bytes] | None:
    """The content of each file in any folder; None for a workbook, or for what is not zipped."""
    if not data.startswith(ZIP):
        return None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
                cause = f"unpacks to more than the limit of {MAX_BYTES:,} bytes"
                raise InputError(cause, file=path)
            if "[Content_Types].xml" in archive.namelist():
                return None
            if {"mimetype", "content.xml"} <= set(archive.namelist()):
                raise InputError("is an OpenDocument file; save it as xlsx or CSV", file=path)
            return {
                name: archive.read(entry)
                for entry in archive.infolist()
                if not entry.is_dir()
                and not set((name := PurePosixPath(entry.filename)).parts) & set(_CLUTTER)
            }
    except InputError:
        raise
    except Exception as error:  # Damage, a password and a rare compression each raise their own.
        cause = f"is not a readable xlsx workbook or zip archive ({str(error)[:200]})"
        raise InputError(cause, file=path) from error


def unzipped(data: bytes, path: Path) -> bytes:
    """The one file in a zip archive, or else the data as they are."""
    if data[257:262] == b"ustar" and b"\0" in data[:257]:
        raise InputError("is a tar archive; unpack it and name the files in it", file=path)
    files = members(data, path)
    if files is None:
        return data
    if len(files) != 1:
        names = listed([name.name[:60] for name in files]).en
        cause = f"is a zip archive of {len(files)} files ({names}); unpack it and name those wanted"
        raise InputError(cause, file=path)
    (content,) = files.values()
    if members(content, path) is not None:
        raise InputError("is a zip archive within another; unpack it", file=path)
    return content
