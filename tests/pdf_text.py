"""Reads a PDF back with Poppler."""

import os
import shutil
import subprocess

import pytest


def pdf_text(path, pages=()):
    """Without any space, since lines break anywhere."""
    return squeezed(_read(path, pages))


def _read(path, pages=()):
    if not shutil.which("pdftotext") and not os.environ.get("CI"):
        pytest.skip("Poppler's pdftotext is not installed")
    limits = ["-f", str(pages[0]), "-l", str(pages[-1])] if pages else []
    read = subprocess.run(
        ["pdftotext", "-raw", *limits, path, "-"], capture_output=True, check=True
    )
    return read.stdout.decode()


def squeezed(text):
    return "".join(text.split()).replace("\u200b", "")


def page_count(path):
    return _read(path).count("\f")
