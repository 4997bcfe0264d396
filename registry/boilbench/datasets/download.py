"""One verified download through pooch, with retries and a progress bar."""

from __future__ import annotations

import logging
import shutil
import time
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import pooch
import requests
from tqdm import tqdm

from boilbench.support.errors import BoilbenchError
from boilbench.support.limits import MAX_FILE_BYTES

TIMEOUT_SECONDS = 15.0
RETRY_PAUSES_SECONDS = (0.5, 2.0)
_TRANSIENT_CLIENT_ERRORS = (408, 429)

_log = logging.getLogger("boilbench")


def is_address(source: str) -> bool:
    return source.startswith(("http://", "https://", "doi:"))


def download(source: str, sha256: str, target: Path) -> None:
    """pooch writes to a temporary file, and moves it in only once the checksum holds."""
    pooch.get_logger().setLevel(logging.WARNING)
    pauses = list(RETRY_PAUSES_SECONDS) if is_address(source) else []
    while True:
        try:
            pooch.retrieve(source, sha256, target.name, target.parent, downloader=_transfer)
        except (requests.RequestException, ValueError) as error:
            if not pauses or _is_final(error):
                raise BoilbenchError(_describe(error)) from None
            _log.warning("%s: %s; trying again.", source, _describe(error))
            time.sleep(pauses.pop(0))
        else:
            return


class _BoundedProgress(tqdm):  # type: ignore[misc]
    def update(self, count: int) -> None:
        super().update(count)
        if max(self.n, self.total or 0) > MAX_FILE_BYTES:
            raise BoilbenchError(f"larger than the limit of {MAX_FILE_BYTES:,} bytes")


def _transfer(source: str, output: str, registry: Any) -> None:
    if not is_address(source):
        shutil.copyfile(source, output)
        return
    downloader = pooch.DOIDownloader if source.startswith("doi:") else pooch.HTTPDownloader
    label = unquote(source.rsplit("/", 1)[-1])[:40]
    with _BoundedProgress(total=1, desc=label, unit="B", unit_scale=True) as progress:
        downloader(progressbar=progress, timeout=TIMEOUT_SECONDS)(source, output, registry)


def _status(error: Exception) -> int | None:
    response = getattr(error, "response", None)
    return None if response is None else int(response.status_code)


def _is_final(error: Exception) -> bool:
    status = _status(error) or 500
    refused = status < 500 and status not in _TRANSIENT_CLIENT_ERRORS
    return refused or isinstance(error, BoilbenchError)


def _describe(error: Exception) -> str:
    if status := _status(error):
        return f"HTTP {status}"
    if isinstance(error, requests.Timeout) or "timed out" in str(error):
        return f"timed out after {TIMEOUT_SECONDS:g} s without data"
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return "the download was cut off"
    if isinstance(error, requests.ConnectionError):
        return "no connection"
    if "SHA256 hash" in str(error):
        return "its SHA-256 is not the one on the card, so it was discarded"
    return str(error)
