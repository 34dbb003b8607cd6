"""`posetfleet plugins`."""

from __future__ import annotations

import typer


def plugins() -> None:
    """List what the installed plugins offer, and name any that fail to load."""
    from orchestrator.registry import KINDS, Registry

    found = Registry().plugins()
    rows = [("KIND", "NAME", "FROM")]
    rows += [(kind, name, plugin.source) for kind in KINDS for plugin in found for name in plugin.offers.get(kind, {})]
    kinds, names = (max(len(row[column]) for row in rows) for column in (0, 1))
    for kind, name, source in rows:
        typer.echo(f"{kind:{kinds}}  {name:{names}}  {source}")
    for plugin in found:
        if plugin.fault:
            typer.echo(f'plugin "{plugin.name}" ({plugin.source}) failed to load: {plugin.fault}')
