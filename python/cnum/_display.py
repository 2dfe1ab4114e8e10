"""How values show themselves at a prompt and in a notebook. Users' text stays text."""

import base64
import html
from typing import Any


class Text(str):
    """A str that IPython shows as its lines, without quotes."""

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


class Svg(str):
    """The text of an SVG file, which a notebook shows as a picture."""

    def _repr_html_(self) -> str:
        return image(self, "a figure")

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text("<an SVG figure>")


def image(svg: str, caption: str) -> str:
    """As an <img>, a figure is out of reach of the page's styles and of MathJax, and runs no script."""
    data = base64.b64encode(svg.encode()).decode()
    return f'<img alt="{html.escape(caption)}" style="max-width:100%" src="data:image/svg+xml;base64,{data}">'


def block(*parts: str) -> str:
    """The classes keep MathJax 2 and 3 from reading a name with dollar signs as a formula."""
    return '<div class="tex2jax_ignore mathjax_ignore">\n' + "\n".join(parts) + "\n</div>"


def report(text: str, warnings: tuple[str, ...], *more: str) -> str:
    """One of the command line's reports, with its first line as a heading."""
    headline, _, rest = text.partition("\n")
    return block(
        f"<p><strong>{html.escape(headline)}</strong></p>",
        f'<pre style="white-space:pre-wrap;margin:0 0 1em">{html.escape(rest.strip(chr(10)))}</pre>',
        *(f"<p><strong>Warning:</strong> {html.escape(warning)}</p>" for warning in warnings),
        *more,
    )


class Report:
    """A value whose str() is such a report."""

    def __repr__(self) -> str:
        return f"<cnum.{type(self).__name__} {str(self).partition(chr(10))[0]}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self).rstrip())
