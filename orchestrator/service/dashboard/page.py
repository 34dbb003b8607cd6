"""The page's files, and the HTML around them: as the daemon serves it, and with everything inside it."""

from __future__ import annotations

import base64
import hashlib
import html
import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

_STATIC = Path(__file__).with_name("static")
_TYPES = {".js": "text/javascript", ".mjs": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_LIBRARIES = {
    "preact": "vendor/preact/preact.mjs",
    "preact/hooks": "vendor/preact/hooks.mjs",
    "htm": "vendor/htm/htm.mjs",
    "dagre": "vendor/dagre/dagre.esm.js",
}
# With Trusted Types required and no policy allowed, the browser refuses to read any string as markup.
_POLICY = (
    "default-src 'none'; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'; trusted-types 'none'"
)


class File(NamedTuple):
    """One static file of the dashboard, ready to serve."""

    content: bytes
    media_type: str


class Page(NamedTuple):
    """An HTML document and the Content-Security-Policy that goes with it."""

    html: str
    policy: str


@cache
def files() -> Mapping[str, File]:
    return {
        path.relative_to(_STATIC).as_posix(): File(path.read_bytes(), _TYPES[path.suffix])
        for path in sorted(_STATIC.rglob("*"))
        if path.suffix in _TYPES
    }


@cache
def live_page() -> Page:
    """Its addresses are relative, so a proxy may serve it under a prefix."""
    urls = {name: f"./static/{name}" for name in files()}
    page = _page("posetfleet", urls, "live/main.js", "'self'")
    return page._replace(policy=f"{page.policy}; connect-src 'self'; frame-ancestors 'none'")


def report_page(title: str, recording: object) -> str:
    urls = {
        name: f"data:{file.media_type};charset=utf-8;base64,{_base64(file.content)}"
        for name, file in files().items()
        if not name.startswith("live/")
    }
    licences = (f"{path.parent.name}\n\n{path.read_text('utf-8')}" for path in sorted(_STATIC.glob("vendor/*/LICENSE")))
    inside = (
        f'<script type="application/json" id="recording">{_json(recording)}</script>\n'
        f'<template id="licences">{html.escape(chr(10).join(licences))}</template>'
    )
    return _page(title, urls, "report/main.js", "data:", inside).html


def _page(title: str, urls: Mapping[str, str], main: str, source: str, inside: str = "") -> Page:
    """Modules name each other through the import map, since a `data:` address has nothing to be relative to."""
    own = {f"#/{name}": url for name, url in urls.items() if name.endswith(".js") and not name.startswith("vendor/")}
    imports = _json({"imports": own | {name: urls[path] for name, path in _LIBRARIES.items()}})
    digest = _base64(hashlib.sha256(imports.encode()).digest())
    policy = f"{_POLICY}; script-src {source} 'sha256-{digest}'; style-src {source}; img-src {source}"
    lines = [
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">' if inside else "",
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{html.escape(title)}</title>",
        f'<link rel="icon" href="{urls["icon.svg"]}">',
        *(f'<link rel="stylesheet" href="{url}">' for name, url in urls.items() if name.endswith(".css")),
        f'<script type="importmap">{imports}</script>',
        f'<script type="module" src="{urls[main]}"></script>',
        '<div id="app"></div>\n<noscript>This page needs JavaScript.</noscript>',
        inside,
    ]
    return Page("".join(f"{line}\n" for line in lines if line), policy)


def _json(value: object) -> str:
    """No name can then end the script element that holds it."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()
