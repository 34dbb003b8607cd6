"""What can go wrong with the database. Each message is one line for the operator, and holds no password."""


class StoreError(Exception):
    """The database cannot be used. Unless it is one of the kinds below, trying again will not help."""


class Unavailable(StoreError):
    """The database is down, full or out of reach. A commit that ends in this may or may not have been stored."""


class Deposed(StoreError):
    """The database has moved on without this daemon, so what it holds in memory is out of date."""
