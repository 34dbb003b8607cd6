"""Finds plugins by entry point, and loads each only when something is asked of it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib.metadata import EntryPoint, entry_points
from typing import Any, cast

import pluggy

from orchestrator import hookspecs
from orchestrator.hookspecs import PROJECT, Adapter, AdapterContext, Assigner, Translator
from orchestrator.logic.spelling import unknown

DEFAULT_TRANSLATOR = "direct"
DEFAULT_ASSIGNER = "search"
FALLBACK_ASSIGNER = "tbcn"

KINDS = tuple(hook.removeprefix(f"{PROJECT}_")[:-1] for hook in vars(hookspecs) if hook.startswith(f"{PROJECT}_"))
"""What a plugin can offer: `translator` for the hook `posetfleet_translators`, and so on."""

Factory = Callable[..., Any]


class PluginError(Exception):
    """No plugin offers what was asked for, or the one that does cannot start."""


@dataclass(frozen=True)
class Plugin:
    """One plugin after an attempt to load it: the factories that it offers, or why it failed."""

    name: str
    source: str  # the distribution that installed it
    offers: Mapping[str, Mapping[str, Factory]]  # kind: name: factory
    fault: str | None = None  # why it failed to load


class Registry:
    """The installed plugins, from which translators, assigners, adapters and the rest are got by name."""

    def __init__(self, *extra: object) -> None:
        """`extra` are plugins that are not installed, such as a test's. They go before the installed ones."""
        self._pluggy = pluggy.PluginManager(PROJECT)
        self._pluggy.add_hookspecs(hookspecs)
        self._entry_points = sorted(entry_points(group=PROJECT), key=lambda entry: (entry.name, entry.value))
        self._loaded: dict[str, Plugin] = {}
        self._extra = [Plugin(self._pluggy.get_canonical_name(p), "", self._register(p)) for p in extra]

    def translator(self, name: str = DEFAULT_TRANSLATOR) -> Translator:
        return cast(Translator, self._build("translator", name))

    def assigner(self, name: str = DEFAULT_ASSIGNER) -> Assigner:
        return cast(Assigner, self._build("assigner", name))

    def adapter(self, name: str) -> Callable[[AdapterContext], Adapter]:
        return self.factory("adapter", name)

    def factory(self, kind: str, name: str) -> Factory:
        """A plugin is usually named for what it offers. Then no other is imported."""
        namesakes = [self._load(entry) for entry in self._entry_points if entry.name == name]
        offering = _offering(self._extra, kind, name) or _offering(namesakes, kind, name)
        offering = offering or _offering(self.plugins(), kind, name)
        if len(offering) > 1:
            rivals = " and ".join(f"{plugin.name} ({plugin.source})" for plugin in offering)
            raise PluginError(f'the {kind} "{name}" is offered by both {rivals}; uninstall one')
        if offering:
            return offering[0].offers[kind][name]
        causes = [] if any(plugin.fault for plugin in namesakes) else [unknown(kind, name, self.factories(kind))]
        suspects = self.plugins() if causes else namesakes
        causes += [f'plugin "{plugin.name}" failed to load: {plugin.fault}' for plugin in suspects if plugin.fault]
        raise PluginError("; ".join(causes))

    def factories(self, kind: str) -> dict[str, Factory]:
        """Everything of one kind, by name. This loads every plugin."""
        return {name: made for plugin in reversed(self.plugins()) for name, made in plugin.offers.get(kind, {}).items()}

    def plugins(self) -> list[Plugin]:
        """Every plugin, with those that fail to load."""
        return [*self._extra, *map(self._load, self._entry_points)]

    def _build(self, kind: str, name: str) -> object:
        factory = self.factory(kind, name)
        try:
            return factory()
        except Exception as error:
            raise PluginError(f'the {kind} "{name}" cannot start: {_cause(error)}') from error

    def _load(self, entry: EntryPoint) -> Plugin:
        if entry.value not in self._loaded:
            source = f"{entry.dist.name} {entry.dist.version}" if entry.dist else ""
            try:
                plugin = Plugin(entry.name, source, self._register(entry.load()))
            except (Exception, SystemExit) as error:
                plugin = Plugin(entry.name, source, {}, _cause(error))
            self._loaded[entry.value] = plugin
        return self._loaded[entry.value]

    def _register(self, plugin: object) -> dict[str, Mapping[str, Factory]]:
        if not self._pluggy.is_registered(plugin):
            self._pluggy.register(plugin, str(id(plugin)))
        others = self._pluggy.get_plugins() - {plugin}
        offers: dict[str, Mapping[str, Factory]] = {}
        for kind in KINDS:
            # One plugin at a time, so that a fault is laid at the right door.
            for answer in self._pluggy.subset_hook_caller(f"{PROJECT}_{kind}s", others)():
                if not (isinstance(answer, Mapping) and all(map(callable, answer.values()))):
                    raise TypeError(f"{PROJECT}_{kind}s must return a mapping of names to factories")
                offers[kind] = answer
        if not offers:
            raise TypeError(f"it implements none of {', '.join(f'{PROJECT}_{kind}s' for kind in KINDS)} with @hookimpl")
        return offers


def _offering(plugins: list[Plugin], kind: str, name: str) -> list[Plugin]:
    return [plugin for plugin in plugins if name in plugin.offers.get(kind, {})]


def _cause(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"
