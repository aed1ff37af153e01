"""From a figure that is ready to be drawn to the bytes of its files."""

import io
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from PIL import Image, PngImagePlugin

SaveFigure = Callable[..., None]  # a figure's `savefig`
_UNDATED = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}


class _RawFile(io.BytesIO):
    """Keeps the pixels that Matplotlib writes to it, with their shape. Its next drawing overwrites them."""

    def write(self, pixels: Any) -> int:
        self.image = Image.fromarray(np.asarray(pixels))
        return 0


def _pixels(save_figure: SaveFigure, **options: Any) -> Image.Image:
    file = _RawFile()
    save_figure(file, format="rgba", **options)
    return file.image


def _png(image: Image.Image, **options: Any) -> bytes:
    file = io.BytesIO()
    image.save(file, "png", **options)
    return file.getvalue()


def _vector_file(save_figure: SaveFigure, extension: str, title: str, dpi: float) -> bytes:
    file = io.BytesIO()
    save_figure(file, format=extension[1:], dpi=dpi, metadata={"Title": title, **_UNDATED[extension]})
    return file.getvalue()


def for_export(save_figure: SaveFigure, extensions: Sequence[str], title: str, dpi: float) -> list[bytes]:
    """A file with each of these extensions. A thread compresses the PNG while the others are drawn."""
    details = PngImagePlugin.PngInfo()
    details.add_text("Title", title)
    with ThreadPoolExecutor() as threads:
        if ".png" in extensions:
            png = threads.submit(_png, _pixels(save_figure, dpi=dpi), pnginfo=details, dpi=(dpi, dpi))
        return [
            png.result() if extension == ".png" else _vector_file(save_figure, extension, title, dpi)
            for extension in extensions
        ]


def for_screen(save_figure: SaveFigure, dpi: float) -> bytes:
    """A PNG with 256 colours, which takes a third of the bytes."""
    image = _pixels(save_figure, dpi=dpi, transparent=False).convert("RGB")
    return _png(image.quantize(method=Image.Quantize.MAXCOVERAGE))
