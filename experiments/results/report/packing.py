"""Long columns in few bytes. unpack.js reads them."""

import base64
import zlib
from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

_DIGITS = 12  # that a number keeps, counted from the first of the column's largest
_SAMPLE = 1000


def pack_tables(tables: pd.DataFrame, labels: Collection[str] = ()) -> dict[str, Any]:
    """Pack tables that stand one below the other, told apart by `point`. The columns `labels` are text."""
    points = tables["point"].to_numpy()
    firsts = np.flatnonzero(np.diff(points, prepend=points[:1] - 1))
    sizes = np.diff(firsts, append=len(points))
    period = int(sizes[0]) if len(sizes) else 0
    columns = [
        [str(name), _pack(each, period=period, as_text=name in labels)]
        for name, each in tables.items()
        if name != "point"
    ]
    return {"points": points[firsts].tolist(), "sizes": sizes.tolist(), "columns": columns}


def _pack(column: "pd.Series[Any]", *, period: int, as_text: bool) -> dict[str, Any]:
    """Deflate a column as whole numbers; one that repeats after `period` rows is cut there."""
    if as_text or column.dtype.kind not in "iuf" or not np.isfinite(column.to_numpy(float)).all():
        codes, labels = pd.factorize(column, use_na_sentinel=False)
        meaning: dict[str, Any] = {"labels": [_label(each, as_text) for each in labels]}
    else:
        codes, decimals = _whole(column.to_numpy(float))
        meaning = {"decimals": decimals}
    if period and len(codes) % period == 0 and (codes.reshape(-1, period) == codes[:period]).all():
        codes = codes[:period]
    least = int(codes.min()) if len(codes) else 0
    codes = (codes - least).astype("<u8")
    # All first bytes, then all second bytes, and so on: like bytes side by side deflate better.
    planes = codes.view(np.uint8).reshape(-1, 8)[:, : (int(codes.max(initial=0)).bit_length() + 7) // 8].T
    deflated = base64.b64encode(zlib.compress(planes.tobytes(), 1)).decode()
    return {**meaning, "least": least, "length": len(codes), "bytes": deflated}


def _label(value: Any, as_text: bool) -> str | float:
    if isinstance(value, float) and np.isfinite(value) and not as_text:
        return float(value)  # in a column that also has gaps or infinities
    return "" if pd.isna(value) else str(value)


def _whole(values: NDArray[np.float64]) -> tuple[NDArray[np.int64], int]:
    """Scale numbers by the least power of ten that makes them whole."""
    magnitude = int(np.ceil(np.log10(np.abs(values).max(initial=0) or 1)))
    most = _DIGITS - magnitude if magnitude > 15 else min(max(_DIGITS - magnitude, 0), 300)

    def whole(some: NDArray[np.float64], decimals: int) -> bool:
        scaled = some * 10.0**decimals
        return bool(np.abs(scaled - np.rint(scaled)).max(initial=0) <= 0.5 * 10.0 ** (decimals - most))

    fitting = (each for each in range(most) if whole(values[:_SAMPLE], each) and whole(values, each))
    decimals = next(fitting, most)
    return np.rint(values * 10.0**decimals).astype(np.int64), decimals
