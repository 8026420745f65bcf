"""An explanation as a page."""

from __future__ import annotations

from pathlib import Path

from dassa.explain.accounts import Explanation
from dassa.explain.matters import MatterExplanation
from dassa.reports.folder import Folder
from dassa.reports.pages import write_page


def write_explanation(explanation: Explanation | MatterExplanation, out: Path) -> None:
    with Folder(out, "explanation-manifest.json", {}) as folder:
        folder.path("explanation.json").write_text(explanation.model_dump_json(indent=1) + "\n", encoding="utf-8")
        template = "explanation.html.j2" if isinstance(explanation, Explanation) else "matters.html.j2"
        write_page(folder.path("explanation.html"), template, explanation=explanation)
