"""A scenario with every key of traffic as text, for tests that spoil it."""

AISLES = """\
format: 1
capacity: {regions: 1, lanes: 1}
regions:
  west: {x: 0, y: 5, parking: true}
  east: {x: 10, y: 5, capacity: 2}
  north: {x: 5, y: 10, parking: true}
  south: {x: 5, y: 0}
lanes:
  - {from: west, to: east, capacity: 2}
  - {from: north, to: south, speed_limit: 0.5}
  - {from: south, to: east, only: [tug]}
zones:
  crossing:
    lanes:
      - [west, east]
      - [south, north]
robot_types:
  tug: {actions: [pull], park_after: 2m}
  scout: {actions: [scan]}
behaviors:
  tow: {needs: {pull: 1}}
robots:
  t1: {type: tug, at: west}
  s1: {type: scout, at: north}
"""


def edited(*changes):
    """The changes are old and new text in turn."""
    text = AISLES
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new, 1)
    return text
