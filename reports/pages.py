"""Jinja pages, and their PDFs."""

from __future__ import annotations

import contextlib
import io
import logging
import re
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from dassa.reports.browser import browsers, printed
from dassa.rules.language.values import digits

_NO_PDF = (
    "The PDF was not written, because Pango is missing and {cause}. Open the HTML page in a browser and print it, "
    "or set DASSA_BROWSER to the path of Edge or Chrome, or install Pango: "
    "`apt-get install libpango-1.0-0 libpangoft2-1.0-0` on Debian or Ubuntu, `brew install pango` on macOS."
)


def grouped(amount: object) -> str:
    """A decimal string with thousands separators, and every digit kept."""
    text = str(amount)
    whole, point, rest = text.partition(".")
    return f"{int(whole):,}{point}{rest}" if re.fullmatch(r"-?[0-9]{4,}", whole) else text


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def _with_code(text: str) -> Markup:
    """Backticks become code spans; the rest stays text."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"grouped": grouped, "counted": counted, "figure": digits, "with_code": _with_code}
    return environment


def write_page(path: Path, template: str, **context: Any) -> None:
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="\n") as file:
        file.writelines(_environment().get_template(template).generate(context, print=False))


def write_pdf(path: Path, template: str, **context: Any) -> list[str]:
    """Returns a warning, in place of the file, where there is neither Pango nor a browser that prints."""
    page = _environment().get_template(template).render(context, print=True)
    try:
        # WeasyPrint prints advice of its own before it fails.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (OSError, ImportError):
        return _write_with_browser(path, page)
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    fetcher = weasyprint.URLFetcher(allowed_protocols={"data"})
    weasyprint.HTML(string=page, url_fetcher=fetcher).write_pdf(path)
    return []


def _write_with_browser(path: Path, page: str) -> list[str]:
    found = browsers()
    for browser in found:
        if data := printed(page, browser):
            path.write_bytes(data)
            return []
    cause = f"{' and '.join(found)} did not print it" if found else "no Edge or Chrome was found"
    return [_NO_PDF.format(cause=cause)]
