"""The conformance kit for adapters. It needs pytest."""

import pytest

pytest.register_assert_rewrite(f"{__name__}.bench", f"{__name__}.conformance")

from .bench import Bench  # noqa: E402
from .conformance import AdapterConformance  # noqa: E402
from .rig import Rig, bench_scenario  # noqa: E402

__all__ = ["AdapterConformance", "Bench", "Rig", "bench_scenario"]
