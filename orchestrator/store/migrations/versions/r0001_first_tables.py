"""The first tables."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

NUMBER = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    head = op.create_table(
        "head",
        sa.Column("id", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("fence", NUMBER, nullable=False),
        sa.Column("serial", NUMBER, nullable=False),
        sa.Column("t", sa.Double, nullable=False),
        sa.Column("wall", sa.Double),
        sa.Column("counters", sa.Text),
    )
    op.bulk_insert(head, [{"id": 1, "fence": 0, "serial": 0, "t": 0.0}])
    op.create_table(
        "facts",
        sa.Column("name", sa.Text, primary_key=True, autoincrement=False),
        sa.Column("value", sa.Text),
    )
    op.create_table(
        "played",
        sa.Column("mark", sa.Text, primary_key=True, autoincrement=False),
    )
    op.create_table(
        "tasks",
        sa.Column("number", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("formula", sa.Text, nullable=False),
        sa.Column("state", sa.Text, nullable=False),
        sa.Column("reason", sa.Text),
        sa.Column("priority", sa.Double, nullable=False),
        sa.Column("deadline", sa.Double),
        sa.Column("submitted_at", sa.Double, nullable=False),
        sa.Column("ended_at", sa.Double),
        sa.Column("translated", sa.Boolean, nullable=False),
        sa.Column("picks", sa.Text),
        sa.Column("request", sa.Text),
        sa.Column("details", sa.Text, nullable=False),
    )
    op.create_index("tasks_by_end", "tasks", ["ended_at"])
    op.create_index("tasks_by_name", "tasks", ["name"], postgresql_using="hash")
    op.create_index("tasks_by_state", "tasks", ["state", "number"])
    op.create_table(
        "task_counts",
        sa.Column("state", sa.Text, primary_key=True, autoincrement=False),
        sa.Column("count", NUMBER, nullable=False),
    )
    op.create_table(
        "subtasks",
        sa.Column("task", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("position", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("part", NUMBER, nullable=False),
        sa.Column("subtask", NUMBER, nullable=False),
        sa.Column("acts", sa.Text, nullable=False),
    )
    op.create_table(
        "relations",
        sa.Column("task", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("position", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("part", NUMBER, nullable=False),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("source", NUMBER),
        sa.Column("target", NUMBER),
        sa.Column("details", sa.Text, nullable=False),
    )
    op.create_table(
        "bindings",
        sa.Column("task", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("position", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("subtask", NUMBER, nullable=False),
        sa.Column("live_subtask", sa.Text, nullable=False),
    )
    op.create_table(
        "progress",
        sa.Column("task", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("subtask", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("started", sa.Boolean, nullable=False),
        sa.Column("finished", sa.Boolean, nullable=False),
    )
    op.create_table(
        "runs",
        sa.Column("line", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("id", sa.Text, nullable=False),
        sa.Column("subtask", sa.Text, nullable=False),
        sa.Column("behavior", sa.Text, nullable=False),
        sa.Column("object", sa.Text),
        sa.Column("origin", sa.Text),
        sa.Column("destination", sa.Text, nullable=False),
        sa.Column("team", sa.Text, nullable=False),
        sa.Column("at", sa.Text, nullable=False),
        sa.Column("started_at", sa.Double, nullable=False),
        sa.Column("ended_at", sa.Double),
        sa.Column("outcome", sa.Text),
        sa.Column("details", sa.Text, nullable=False),
    )
    op.create_index("runs_by_end", "runs", ["ended_at"])
    op.create_index("runs_by_id", "runs", ["id"], postgresql_using="hash")
    op.create_table(
        "robots",
        sa.Column("position", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("type", sa.Text, nullable=False),
        sa.Column("at", sa.Text, nullable=False),
        sa.Column("adapter", sa.Text, nullable=False),
        sa.Column("failed", sa.Boolean, nullable=False),
        sa.Column("paused", sa.Boolean, nullable=False),
        sa.Column("commands", sa.Text, nullable=False),
        sa.Column("details", sa.Text, nullable=False),
    )
    op.create_table(
        "objects",
        sa.Column("position", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("type", sa.Text, nullable=False),
        sa.Column("at", sa.Text, nullable=False),
        sa.Column("details", sa.Text, nullable=False),
    )
    op.create_table(
        "closed_lanes",
        sa.Column("position", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("origin", sa.Text, nullable=False),
        sa.Column("destination", sa.Text, nullable=False),
    )
    op.create_table(
        "decisions",
        sa.Column("position", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("decision", sa.Text, nullable=False),
    )
    op.create_table(
        "assignments",
        sa.Column("position", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("subtask", sa.Text, nullable=False),
        sa.Column("acts", sa.Text, nullable=False),
        sa.Column("teams", sa.Text, nullable=False),
        sa.Column("tasks", sa.Text, nullable=False),
        sa.Column("starts_at", sa.Double, nullable=False),
        sa.Column("ends_at", sa.Double, nullable=False),
        sa.Column("details", sa.Text, nullable=False),
    )
    op.create_table(
        "trace",
        sa.Column("position", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("t", sa.Double, nullable=False),
        sa.Column("event", sa.Text, nullable=False),
        sa.Column("task", sa.Text),
        sa.Column("run", sa.Text),
        sa.Column("robot", sa.Text),
        sa.Column("line", sa.Text, nullable=False),
    )
