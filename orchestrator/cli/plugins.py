"""`posetfleet plugins`: list the installed plugins and what they offer."""

from __future__ import annotations

import typer

from .table import print_table, printable


def plugins() -> None:
    """List what the installed plugins offer, and name any that fail to load."""
    from orchestrator.registry import KINDS, Registry

    found = Registry().plugins()
    rows = [(kind, name, plugin.source) for kind in KINDS for plugin in found for name in plugin.offers.get(kind, {})]
    print_table(("kind", "name", "from"), rows)
    for plugin in found:
        if plugin.fault:
            typer.echo(printable(f'plugin "{plugin.name}" ({plugin.source}) failed to load: {plugin.fault}'))
