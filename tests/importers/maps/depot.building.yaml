# Two floors. The ground floor's drawing has 0.1 m to a pixel. The upper one is twice as fine, and turned a quarter.
name: depot
levels:
  upper:
    elevation: 5
    fiducials:
      - [1000, 0, 1]
      - [1000, 200, 2]
      - [800, 0, 3]
    measurements:
      - [0, 1, {distance: [3, 999]}]
    vertices:
      - [900, 400, 0, ""]
      - [900, 200, 0, store]
      - [700, 200, 0, Büro]
    lanes:
      - [0, 1, {bidirectional: [4, true], graph_idx: [2, 0]}]
      - [1, 2, {bidirectional: [4, true], graph_idx: [2, 0]}]
  ground:
    elevation: 0
    fiducials:
      - [0, 0, 1]
      - [100, 0, 2]
      - [0, 100, 3]
    measurements:
      - [0, 1, {distance: [3, 9]}]
      - [0, 1, {distance: [3, 11]}]
    vertices:
      - [0, 0, 0, ""]
      - [100, 0, 0, corner]
      - [200, 50, 0, ""]
      - [100, 50, 0, dock, {is_charger: [4, true], spawn_robot_name: [1, tug]}]
      - [100, 150, 0, no]
      - [200, 150, 0, store]
    lanes:
      - [2, 3, {bidirectional: [4, true], graph_idx: [2, 0]}]
      - [3, 2, {bidirectional: [4, true], graph_idx: [2, 1]}]
      - [3, 4, {bidirectional: [4, false], graph_idx: [2, 1], speed_limit: [3, 0.3]}]
      - [4, 5, {graph_idx: [2, 1], speed_limit: [3, 0]}]
      - [5, 3, {graph_idx: [2, 1]}]
    human_lanes:
      - [0, 1, {graph_idx: [2, 9]}]
    doors:
      - [0, 1, {name: [1, gate]}]
reference_level_name: ground
lifts:
  goods:
    x: 200
    y: 40
    yaw: 1.5708
    width: 3
    depth: 1
    reference_floor_name: ground
    level_doors: {ground: [front], upper: [front]}
  guests:
    x: 500
    y: 500
    yaw: 0
    width: 2
    depth: 2
    level_doors: {ground: [front], upper: [front]}
