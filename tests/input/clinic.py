"""A scenario as text, for tests that spoil or respell it."""

CLINIC = """\
format: 1
regions:
  Gänge: {x: 0, y: 0}
  Floor 2: {x: 3, y: 4, map: upstairs}
  lab:
lanes:
  - {from: Gänge, to: Floor 2}
  - {from: lab, to: Gänge, length: 12.5, one_way: true}
robot_types:
  porter: {actions: [carry, scan], speed: 1.5}
object_types: [bed]
behaviors:
  scan: {needs: {scan: 1}, seconds: 10}
  move: {needs: {carry: 1}, object: [bed], seconds: 4, shared: false, interruptible: false}
robots:
  r1: {type: porter, at: lab}
objects:
  bed1: {type: bed, at: lab}
tasks:
  t1: F scan("Floor 2")
  t2:
    formula: "!at(bed, Gänge) U scan(lab)"
    priority: 2
    deadline: 60
rules:
  quiet: G !move(bed1, Gänge)
templates:
  fetch: {trigger: bed, formula: "F move($object, $at, $goal)"}
events:
  - {t: 5, event: object_appeared, object: bed2, type: bed, at: lab, with: {goal: Gänge}}
"""


def edited(old, new):
    assert old in CLINIC
    return CLINIC.replace(old, new, 1)
