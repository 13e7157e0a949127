"""How results show in a notebook."""

import base64
import html
from collections.abc import Iterable


def notebook_html(table: str, warnings: Iterable[str], figures: dict[str, str]) -> str:
    """Figures go in as images, whose styles and ids cannot clash with the notebook's."""
    parts = [table, *(f"<p>Warning: {html.escape(warning)}</p>" for warning in warnings)]
    for name, svg in figures.items():
        source = "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
        parts.append(f'<img alt="{html.escape(name)}" src="{source}" style="max-width:100%">')
    return "\n".join(parts)
