"""What can go wrong with the database. Each message is one line for the operator, and holds no password."""


class StoreError(Exception):
    """The database cannot be used. Unless it is one of the kinds below, trying again will not help."""


class Unavailable(StoreError):
    """The database is down, full or out of reach. A commit that ends in this may or may not have been stored."""


class Deposed(StoreError):
    """This daemon is not in charge, or the database has been restored, so its state in memory is out of date."""
