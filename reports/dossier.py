"""The files of a dispute: the panel's copy, and one that hides other parties' figures."""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from dassa import __version__
from dassa.explain.curves import Curve
from dassa.explain.disputes.dossier import Dossier
from dassa.explain.explainer import explainer_for
from dassa.reports.charts import chart_of
from dassa.reports.folder import Folder
from dassa.reports.pages import write_page, write_pdf
from dassa.rules.book import Rulebook

_SCREEN_ROWS, _PRINT_ROWS = 3000, 150
_FIRST = ("format", "market", "type", "in_time", "deadline", "material", "complete")


def write_dossier(
    dossier: Dossier, book: Rulebook, curve: Curve | None, provenance: Mapping[str, Any], out: Path, *, pdf: bool
) -> list[str]:
    warnings = []
    with Folder(out, "dispute-manifest.json", provenance) as folder:
        for suffix, copy, shown in (("", dossier, curve), ("-redacted", dossier.for_the_party(), None)):
            content = copy.model_dump(mode="json")
            text = json.dumps({name: content[name] for name in _FIRST} | content, indent=1, ensure_ascii=False)
            folder.path(f"dispute{suffix}.json").write_text(f"{text}\n", encoding="utf-8", newline="\n")
            context = {
                "dossier": copy,
                "book": book,
                "curve": shown,
                "chart": shown and chart_of(shown),
                "titles": {**explainer_for(book.market).titles, "scalars": "scalars, in other periods"},
                "provenance": provenance,
                "version": __version__,
            }
            write_page(folder.path(f"dossier{suffix}.html"), "dossier.html.j2", **context, limit=_SCREEN_ROWS)
            if pdf:
                warnings = write_pdf(
                    folder.path(f"dossier{suffix}.pdf"), "dossier.html.j2", **context, limit=_PRINT_ROWS
                )
    return warnings
