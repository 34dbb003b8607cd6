format: 1
regions:
  dock: {x: 0, y: 0}
  shelf: {x: 2, y: 0}
lanes:
  - {from: dock, to: shelf}
robot_types:
  scout: {actions: [scan, carry]}
object_types: [tote]
behaviors:
  scan: {needs: {scan: 1}, seconds: 3}
  deliver: {needs: {carry: 1}, object: [tote], seconds: 2, unload: 2}
robots:
  r1: {type: scout, at: dock, adapter: http-robot, options: {url: "http://127.0.0.1:8101"}}
objects:
  tote1: {type: tote, at: shelf}
tasks:
  stocktake: F scan(shelf)
  fetch: F deliver(tote1, shelf, dock)
