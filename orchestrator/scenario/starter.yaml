# A small site to start from. Units are metres and seconds; a duration may also be written as 5m or 1h30m.
#
#   posetfleet check FILE       finds mistakes
#   posetfleet simulate FILE    runs it in virtual time
#   posetfleet serve FILE       runs it as a daemon that takes further tasks, such as this delivery:
#   posetfleet submit 'F deliver(p1, store, ward)' --object p1=parcel@store
#
#   store - hall - ward
#            |      |
#           dock - lab
format: 1

# The places where a robot can be. In an alarm, robots drive to one with `parking`.
regions:
  store: {x: 0, y: 10}
  hall: {x: 10, y: 10}
  ward: {x: 20, y: 10}
  dock: {x: 10, y: 0, parking: true}
  lab: {x: 20, y: 0}

# A lane is two-way and straight, unless it has `one_way: true` or a `length`.
lanes:
  - {from: store, to: hall}
  - {from: hall, to: ward}
  - {from: hall, to: dock}
  - {from: dock, to: lab}
  - {from: lab, to: ward}

robot_types:
  porter: {actions: [carry], speed: 1.0}
  cleaner: {actions: [clean, scan], speed: 0.8}

object_types: [bed, parcel, sample]

# What teams do. `needs` says how many robots do each action; `object`, what they handle.
# A delivery needs an `object`, which makes each order a trip of its own, and `unload`, which puts the load down.
behaviors:
  deliver: {needs: {carry: 1}, object: [parcel], seconds: 5, unload: 5}
  move: {needs: {carry: 2}, object: [bed], seconds: 10}
  fetch: {needs: {carry: 1}, object: [sample], seconds: 5, unload: 5}
  mop: {needs: {clean: 1}, seconds: 20}
  inspect: {needs: {scan: 1}, seconds: 10}

# A robot is simulated unless it names an `adapter`.
robots:
  porter1: {type: porter, at: dock}
  porter2: {type: porter, at: dock}
  cleaner1: {type: cleaner, at: dock}

objects:
  bed1: {type: bed, at: store}
  linen1: {type: parcel, at: store}

# F is "sooner or later", seq "one after the other", and !p U a "no p until a is done".
tasks:
  clean_ward: seq(mop(ward), inspect(ward))
  bring_bed: "F move(bed1, store, ward) & !at(bed, ward) U mop(ward)"
  bring_linen: {formula: "F deliver(linen1, store, lab)", deadline: 300}

# These hold for ever, for every task.
rules:
  no_beds_in_the_lab: G !at(bed, lab)

# When a sample appears, this task is submitted for it.
templates:
  analyse:
    trigger: sample
    formula: F fetch($object, $at, lab)

events:
  - {t: 60, event: object_appeared, object: sample1, type: sample, at: ward}

# The daemon can also repeat a task:
# schedules:
#   morning_mop: {formula: F mop(hall), cron: "30 6 * * MON-FRI", timezone: Europe/Oslo, skip_if_open: true}
