"""Checks that an attachment is a photograph, whatever it is called, and makes its preview."""

import io
import warnings

from spanwise.errors import SpanwiseError
from spanwise.inventory.opening import SourceFile
from spanwise.language import tr

FORMATS = ("JPEG", "PNG", "WEBP")
LARGEST_MB, MOST_MEGAPIXELS = 20, 80
_PREVIEW_PIXELS = 1280


def preview_of(file: SourceFile) -> bytes:
    """An upright JPEG, without the original's place or camera data."""
    from PIL import Image, ImageOps

    if len(file.data) > LARGEST_MB * 1e6:
        message = tr(
            "{file} is {size:,.1f} MB, and a photograph can be {most} MB at most. Save a smaller "
            "copy.",
            file=file.name,
            size=len(file.data) / 1e6,
            most=LARGEST_MB,
        )
        raise SpanwiseError(message)
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            image = Image.open(io.BytesIO(file.data), formats=FORMATS)
        if image.width * image.height > MOST_MEGAPIXELS * 1e6:
            raise Image.DecompressionBombError
        image.thumbnail((_PREVIEW_PIXELS, _PREVIEW_PIXELS))
        upright = ImageOps.exif_transpose(image).convert("RGBA")
    except Image.DecompressionBombError:
        message = tr(
            "{file} has over {most} megapixels. Save a smaller copy.",
            file=file.name,
            most=MOST_MEGAPIXELS,
        )
        raise SpanwiseError(message) from None
    except (OSError, ValueError, SyntaxError):  # Pillow's ways to say that it cannot read one
        message = tr(
            "{file} is not a JPEG, PNG or WebP photograph, or is damaged. Save it as JPEG.",
            file=file.name,
        )
        raise SpanwiseError(message) from None
    paper, preview = Image.new("RGB", upright.size, "white"), io.BytesIO()
    paper.paste(upright, mask=upright)
    paper.save(preview, "JPEG", quality=85)
    return preview.getvalue()
