"""Rules that are added or lifted live, and the site alarm."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

NUMBER = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.add_column("head", sa.Column("alarm", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.create_table(
        "rules",
        sa.Column("position", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("formula", sa.Text()),
        sa.Column("line", NUMBER),
        sa.Column("details", sa.Text()),
    )
