"""A small case of benchmarks/starvation.py."""

import pytest

from benchmarks.starvation import Case, measure

SMALL = Case(robots=1, patience=40, far_at=45)


@pytest.mark.parametrize("assigner", ["search", "tbcn", "contract-net"])
def test_under_overload_a_far_job_ends_within_patience_and_its_own_time_and_that_of_older_ones(assigner):
    result = measure(SMALL, assigner)
    assert result.in_time, result


def test_with_endless_patience_the_same_job_starves():
    assert measure(SMALL, "search", patient=True).seconds is None
