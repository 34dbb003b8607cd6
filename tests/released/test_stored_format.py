"""Nothing that a release stored is dropped, replayed or taken for an edit."""

import json

import pytest

from tests.daemon import serving
from tests.store import released
from tests.store.samples import query

from .stored import POSTED, contents, copy_records, restore
from .surface import DIRECTORY, RELEASES

pytestmark = pytest.mark.parametrize("release", RELEASES)

EDITED = "the edited scenario is applied"


def test_every_stored_tag_and_field_is_read_and_written_back_under_its_name(release, tmp_path):
    old = restore(DIRECTORY / release / "records.sql", tmp_path / "old.db")
    copy_records(old, tmp_path / "new.db")  # this migrates the old one, so a rename with a migration passes
    stored = contents(old)
    assert sorted(stored - contents(tmp_path / "new.db")) == []
    assert all(any(f".{tag}." in leaf for leaf in stored) for tag in ("drive", "perform", "award", "move", "act", "at"))


def restart(release, tmp_path, edit=lambda scenario: None):
    """The lines that a daemon adds to the release's database, and whether it finds the scenario edited."""
    database = restore(DIRECTORY / release / "scripted.sql", tmp_path / "fleet.db")
    written = (DIRECTORY / release / "scripted.sql").read_text("utf-8").count('INSERT INTO "trace"')
    scenario = json.loads((DIRECTORY / release / "scripted.json").read_text("utf-8"))
    edit(scenario)
    with serving(scenario, f"sqlite:///{database}") as daemon:
        daemon.event("lane_closed", **{"from": "a", "to": "b"})  # once this is answered, whatever was due is played
        added = [line["event"] for line in daemon.trace()[written:]]
        daemon.stop()
        return added[:-1], bool(daemon.logged(EDITED))


def test_the_same_scenario_is_not_taken_for_an_edit_and_none_of_its_events_is_played_again(release, tmp_path):
    assert restart(release, tmp_path) == ([], False)


def test_an_edited_lane_and_an_edited_event_are_noticed(release, tmp_path):
    def edit(scenario):
        scenario["lanes"][-1]["length"] += 1
        next(one for one in scenario["events"] if one["event"] == "robot_moved")["at"] = "d"

    assert restart(release, tmp_path, edit) == (["robot_moved"], True)


def test_a_database_of_a_daemon_that_was_killed_in_mid_shift_opens_whole_and_its_work_is_finished(
    release, database_url
):
    released.restore("shift", database_url, DIRECTORY / release)
    query(database_url, "UPDATE head SET wall = NULL")  # or the clock would run on through the years since
    before = [json.loads(line) for (line,) in query(database_url, "SELECT line FROM trace ORDER BY position")]
    live = query(database_url, "SELECT name FROM tasks WHERE ended_at IS NULL")
    assert len(live) > 3 and len(query(database_url, "SELECT id FROM runs WHERE ended_at IS NULL")) > 1

    with serving(DIRECTORY / release / "shift.json", database_url, "--speed", 50, "--budget", 0) as daemon:
        daemon.wait_for("round-50", "completed")
        daemon.http.delete("/api/v1/schedules/round").raise_for_status()
        daemon.wait_until_idle()
        assert daemon.trace()[: len(before)] == before and not daemon.logged(EDITED) and not daemon.trace("ignored")
        assert {task["state"] for task in daemon.get("tasks")["tasks"]} == {"completed"}
        assert daemon.post(**POSTED).status_code == 200
        assert len(daemon.trace("started", behavior="move")) == 1
        daemon.assert_sound()
