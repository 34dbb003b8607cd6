# A warehouse of narrow aisles, with 50 robots and orders that keep coming. `posetfleet demo warehouse` serves it.
#
#         bays                  One-way roads, wide enough for two, run clockwise round the racks: n, e, s and w.
#   +-->--n0..n20-->--+         Nine one-way aisles, a1 to a9, hold one robot abreast and no forklift. A robot that
#   w  ^ v ^ v ^ v ^  e         picks from a rack stands in its aisle meanwhile.
#   +--<--s0..s20--<--+         The dock road d serves the packing stations and the docks. Two of its links to s cross,
#   |   |    X    |   |         so they share a zone. People walk beside d16 to d18, where robots drive slowly.
#   +-->--d0..d20-->--+
#    packing, docks, bays
format: 1
capacity: {regions: 1, lanes: 1}
regions:
  # Roads
  n0: {x: 0, y: 28, capacity: 2}
  n1: {x: 4, y: 28, capacity: 2}
  n2: {x: 8, y: 28, capacity: 2}
  n3: {x: 12, y: 28, capacity: 2}
  n4: {x: 16, y: 28, capacity: 2}
  n5: {x: 20, y: 28, capacity: 2}
  n6: {x: 24, y: 28, capacity: 2}
  n7: {x: 28, y: 28, capacity: 2}
  n8: {x: 32, y: 28, capacity: 2}
  n9: {x: 36, y: 28, capacity: 2}
  n10: {x: 40, y: 28, capacity: 2}
  n11: {x: 44, y: 28, capacity: 2}
  n12: {x: 48, y: 28, capacity: 2}
  n13: {x: 52, y: 28, capacity: 2}
  n14: {x: 56, y: 28, capacity: 2}
  n15: {x: 60, y: 28, capacity: 2}
  n16: {x: 64, y: 28, capacity: 2}
  n17: {x: 68, y: 28, capacity: 2}
  n18: {x: 72, y: 28, capacity: 2}
  n19: {x: 76, y: 28, capacity: 2}
  n20: {x: 80, y: 28, capacity: 2}
  s0: {x: 0, y: 0, capacity: 2}
  s1: {x: 4, y: 0, capacity: 2}
  s2: {x: 8, y: 0, capacity: 2}
  s3: {x: 12, y: 0, capacity: 2}
  s4: {x: 16, y: 0, capacity: 2}
  s5: {x: 20, y: 0, capacity: 2}
  s6: {x: 24, y: 0, capacity: 2}
  s7: {x: 28, y: 0, capacity: 2}
  s8: {x: 32, y: 0, capacity: 2}
  s9: {x: 36, y: 0, capacity: 2}
  s10: {x: 40, y: 0, capacity: 2}
  s11: {x: 44, y: 0, capacity: 2}
  s12: {x: 48, y: 0, capacity: 2}
  s13: {x: 52, y: 0, capacity: 2}
  s14: {x: 56, y: 0, capacity: 2}
  s15: {x: 60, y: 0, capacity: 2}
  s16: {x: 64, y: 0, capacity: 2}
  s17: {x: 68, y: 0, capacity: 2}
  s18: {x: 72, y: 0, capacity: 2}
  s19: {x: 76, y: 0, capacity: 2}
  s20: {x: 80, y: 0, capacity: 2}
  d0: {x: 0, y: -8, capacity: 2}
  d1: {x: 4, y: -8, capacity: 2}
  d2: {x: 8, y: -8, capacity: 2}
  d3: {x: 12, y: -8, capacity: 2}
  d4: {x: 16, y: -8, capacity: 2}
  d5: {x: 20, y: -8, capacity: 2}
  d6: {x: 24, y: -8, capacity: 2}
  d7: {x: 28, y: -8, capacity: 2}
  d8: {x: 32, y: -8, capacity: 2}
  d9: {x: 36, y: -8, capacity: 2}
  d10: {x: 40, y: -8, capacity: 2}
  d11: {x: 44, y: -8, capacity: 2}
  d12: {x: 48, y: -8, capacity: 2}
  d13: {x: 52, y: -8, capacity: 2}
  d14: {x: 56, y: -8, capacity: 2}
  d15: {x: 60, y: -8, capacity: 2}
  d16: {x: 64, y: -8, capacity: 2}
  d17: {x: 68, y: -8, capacity: 2}
  d18: {x: 72, y: -8, capacity: 2}
  d19: {x: 76, y: -8, capacity: 2}
  d20: {x: 80, y: -8, capacity: 2}
  w1: {x: 0, y: 4, capacity: 2}
  w2: {x: 0, y: 8, capacity: 2}
  w3: {x: 0, y: 12, capacity: 2}
  w4: {x: 0, y: 16, capacity: 2}
  w5: {x: 0, y: 20, capacity: 2}
  w6: {x: 0, y: 24, capacity: 2}
  e1: {x: 80, y: 4, capacity: 2}
  e2: {x: 80, y: 8, capacity: 2}
  e3: {x: 80, y: 12, capacity: 2}
  e4: {x: 80, y: 16, capacity: 2}
  e5: {x: 80, y: 20, capacity: 2}
  e6: {x: 80, y: 24, capacity: 2}
  # Aisles
  a1_1: {x: 8, y: 4}
  a1_2: {x: 8, y: 8}
  a1_3: {x: 8, y: 12}
  a1_4: {x: 8, y: 16}
  a1_5: {x: 8, y: 20}
  a1_6: {x: 8, y: 24}
  a2_1: {x: 16, y: 4}
  a2_2: {x: 16, y: 8}
  a2_3: {x: 16, y: 12}
  a2_4: {x: 16, y: 16}
  a2_5: {x: 16, y: 20}
  a2_6: {x: 16, y: 24}
  a3_1: {x: 24, y: 4}
  a3_2: {x: 24, y: 8}
  a3_3: {x: 24, y: 12}
  a3_4: {x: 24, y: 16}
  a3_5: {x: 24, y: 20}
  a3_6: {x: 24, y: 24}
  a4_1: {x: 32, y: 4}
  a4_2: {x: 32, y: 8}
  a4_3: {x: 32, y: 12}
  a4_4: {x: 32, y: 16}
  a4_5: {x: 32, y: 20}
  a4_6: {x: 32, y: 24}
  a5_1: {x: 40, y: 4}
  a5_2: {x: 40, y: 8}
  a5_3: {x: 40, y: 12}
  a5_4: {x: 40, y: 16}
  a5_5: {x: 40, y: 20}
  a5_6: {x: 40, y: 24}
  a6_1: {x: 48, y: 4}
  a6_2: {x: 48, y: 8}
  a6_3: {x: 48, y: 12}
  a6_4: {x: 48, y: 16}
  a6_5: {x: 48, y: 20}
  a6_6: {x: 48, y: 24}
  a7_1: {x: 56, y: 4}
  a7_2: {x: 56, y: 8}
  a7_3: {x: 56, y: 12}
  a7_4: {x: 56, y: 16}
  a7_5: {x: 56, y: 20}
  a7_6: {x: 56, y: 24}
  a8_1: {x: 64, y: 4}
  a8_2: {x: 64, y: 8}
  a8_3: {x: 64, y: 12}
  a8_4: {x: 64, y: 16}
  a8_5: {x: 64, y: 20}
  a8_6: {x: 64, y: 24}
  a9_1: {x: 72, y: 4}
  a9_2: {x: 72, y: 8}
  a9_3: {x: 72, y: 12}
  a9_4: {x: 72, y: 16}
  a9_5: {x: 72, y: 20}
  a9_6: {x: 72, y: 24}
  # Packing stations and docks
  pack1: {x: 4, y: -11}
  pack2: {x: 12, y: -11}
  pack3: {x: 16, y: -11}
  pack4: {x: 24, y: -11}
  pack5: {x: 28, y: -11}
  pack6: {x: 48, y: -11}
  pack7: {x: 52, y: -11}
  pack8: {x: 56, y: -11}
  dock1: {x: 8, y: -12, capacity: 2}
  dock2: {x: 40, y: -12, capacity: 2}
  dock3: {x: 76, y: -12, capacity: 2}
  bulk: {x: 40, y: 32, capacity: 2}
  # Parking bays
  bay1: {x: 0, y: 31, parking: true}
  bay2: {x: 4, y: 31, parking: true}
  bay3: {x: 8, y: 31, parking: true}
  bay4: {x: 12, y: 31, parking: true}
  bay5: {x: 16, y: 31, parking: true}
  bay6: {x: 20, y: 31, parking: true}
  bay7: {x: 24, y: 31, parking: true}
  bay8: {x: 28, y: 31, parking: true}
  bay9: {x: 32, y: 31, parking: true}
  bay10: {x: 36, y: 31, parking: true}
  bay11: {x: 44, y: 31, parking: true}
  bay12: {x: 48, y: 31, parking: true}
  bay13: {x: 52, y: 31, parking: true}
  bay14: {x: 56, y: 31, parking: true}
  bay15: {x: 60, y: 31, parking: true}
  bay16: {x: 64, y: 31, parking: true}
  bay17: {x: 68, y: 31, parking: true}
  bay18: {x: 72, y: 31, parking: true}
  bay19: {x: 76, y: 31, parking: true}
  bay20: {x: 80, y: 31, parking: true}
  bay21: {x: 83, y: 24, parking: true}
  bay22: {x: 83, y: 20, parking: true}
  bay23: {x: 83, y: 16, parking: true}
  bay24: {x: 83, y: 12, parking: true}
  bay25: {x: 83, y: 8, parking: true}
  bay26: {x: 83, y: 4, parking: true}
  bay27: {x: 76, y: 3, parking: true}
  bay28: {x: 68, y: 3, parking: true}
  bay29: {x: 60, y: 3, parking: true}
  bay30: {x: 52, y: 3, parking: true}
  bay31: {x: 44, y: 3, parking: true}
  bay32: {x: 36, y: 3, parking: true}
  bay33: {x: 28, y: 3, parking: true}
  bay34: {x: 20, y: 3, parking: true}
  bay35: {x: 12, y: 3, parking: true}
  bay36: {x: 4, y: 3, parking: true}
  bay37: {x: -3, y: 4, parking: true}
  bay38: {x: -3, y: 8, parking: true}
  bay39: {x: -3, y: 12, parking: true}
  bay40: {x: -3, y: 16, parking: true}
  bay41: {x: -3, y: 20, parking: true}
  bay42: {x: -3, y: 24, parking: true}
  bay43: {x: 0, y: -11, parking: true}
  bay44: {x: 20, y: -11, parking: true}
  bay45: {x: 32, y: -11, parking: true}
  bay46: {x: 36, y: -11, parking: true}
  bay47: {x: 44, y: -11, parking: true}
  bay48: {x: 60, y: -11, parking: true}
  bay49: {x: 64, y: -11, parking: true}
  bay50: {x: 68, y: -11, parking: true}
  bay51: {x: 72, y: -11, parking: true}
  bay52: {x: 80, y: -11, parking: true}
lanes:
  # Roads
  - {from: n0, to: n1, <<: &road {one_way: true, capacity: 2}}
  - {from: n1, to: n2, <<: *road}
  - {from: n2, to: n3, <<: *road}
  - {from: n3, to: n4, <<: *road}
  - {from: n4, to: n5, <<: *road}
  - {from: n5, to: n6, <<: *road}
  - {from: n6, to: n7, <<: *road}
  - {from: n7, to: n8, <<: *road}
  - {from: n8, to: n9, <<: *road}
  - {from: n9, to: n10, <<: *road}
  - {from: n10, to: n11, <<: *road}
  - {from: n11, to: n12, <<: *road}
  - {from: n12, to: n13, <<: *road}
  - {from: n13, to: n14, <<: *road}
  - {from: n14, to: n15, <<: *road}
  - {from: n15, to: n16, <<: *road}
  - {from: n16, to: n17, <<: *road}
  - {from: n17, to: n18, <<: *road}
  - {from: n18, to: n19, <<: *road}
  - {from: n19, to: n20, <<: *road}
  - {from: n20, to: e6, <<: *road}
  - {from: e6, to: e5, <<: *road}
  - {from: e5, to: e4, <<: *road}
  - {from: e4, to: e3, <<: *road}
  - {from: e3, to: e2, <<: *road}
  - {from: e2, to: e1, <<: *road}
  - {from: e1, to: s20, <<: *road}
  - {from: s20, to: s19, <<: *road}
  - {from: s19, to: s18, <<: *road}
  - {from: s18, to: s17, <<: *road}
  - {from: s17, to: s16, <<: *road}
  - {from: s16, to: s15, <<: *road}
  - {from: s15, to: s14, <<: *road}
  - {from: s14, to: s13, <<: *road}
  - {from: s13, to: s12, <<: *road}
  - {from: s12, to: s11, <<: *road}
  - {from: s11, to: s10, <<: *road}
  - {from: s10, to: s9, <<: *road}
  - {from: s9, to: s8, <<: *road}
  - {from: s8, to: s7, <<: *road}
  - {from: s7, to: s6, <<: *road}
  - {from: s6, to: s5, <<: *road}
  - {from: s5, to: s4, <<: *road}
  - {from: s4, to: s3, <<: *road}
  - {from: s3, to: s2, <<: *road}
  - {from: s2, to: s1, <<: *road}
  - {from: s1, to: s0, <<: *road}
  - {from: s0, to: w1, <<: *road}
  - {from: w1, to: w2, <<: *road}
  - {from: w2, to: w3, <<: *road}
  - {from: w3, to: w4, <<: *road}
  - {from: w4, to: w5, <<: *road}
  - {from: w5, to: w6, <<: *road}
  - {from: w6, to: n0, <<: *road}
  - {from: s0, to: d0, <<: *road}
  - {from: d0, to: d1, <<: *road}
  - {from: d1, to: d2, <<: *road}
  - {from: d2, to: d3, <<: *road}
  - {from: d3, to: d4, <<: *road}
  - {from: d4, to: d5, <<: *road}
  - {from: d5, to: d6, <<: *road}
  - {from: d6, to: d7, <<: *road}
  - {from: d7, to: d8, <<: *road}
  - {from: d8, to: d9, <<: *road}
  - {from: d9, to: d10, <<: *road}
  - {from: d10, to: d11, <<: *road}
  - {from: d11, to: d12, <<: *road}
  - {from: d12, to: d13, <<: *road}
  - {from: d13, to: d14, <<: *road}
  - {from: d14, to: d15, <<: *road}
  - {from: d15, to: d16, <<: *road}
  - {from: d16, to: d17, <<: *road, speed_limit: 0.6}
  - {from: d17, to: d18, <<: *road, speed_limit: 0.6}
  - {from: d18, to: d19, <<: *road}
  - {from: d19, to: d20, <<: *road}
  - {from: d20, to: s20, <<: *road}
  - {from: s5, to: d5, <<: *road}
  - {from: d15, to: s15, <<: *road}
  - {from: s11, to: d9, <<: *road}
  - {from: d11, to: s9, <<: *road}
  # Aisles
  - {from: s2, to: a1_1, <<: &aisle {one_way: true, only: [picker, scanner]}}
  - {from: a1_1, to: a1_2, <<: *aisle}
  - {from: a1_2, to: a1_3, <<: *aisle}
  - {from: a1_3, to: a1_4, <<: *aisle}
  - {from: a1_4, to: a1_5, <<: *aisle}
  - {from: a1_5, to: a1_6, <<: *aisle}
  - {from: a1_6, to: n2, <<: *aisle}
  - {from: n4, to: a2_6, <<: *aisle}
  - {from: a2_6, to: a2_5, <<: *aisle}
  - {from: a2_5, to: a2_4, <<: *aisle}
  - {from: a2_4, to: a2_3, <<: *aisle}
  - {from: a2_3, to: a2_2, <<: *aisle}
  - {from: a2_2, to: a2_1, <<: *aisle}
  - {from: a2_1, to: s4, <<: *aisle}
  - {from: s6, to: a3_1, <<: *aisle}
  - {from: a3_1, to: a3_2, <<: *aisle}
  - {from: a3_2, to: a3_3, <<: *aisle}
  - {from: a3_3, to: a3_4, <<: *aisle}
  - {from: a3_4, to: a3_5, <<: *aisle}
  - {from: a3_5, to: a3_6, <<: *aisle}
  - {from: a3_6, to: n6, <<: *aisle}
  - {from: n8, to: a4_6, <<: *aisle}
  - {from: a4_6, to: a4_5, <<: *aisle}
  - {from: a4_5, to: a4_4, <<: *aisle}
  - {from: a4_4, to: a4_3, <<: *aisle}
  - {from: a4_3, to: a4_2, <<: *aisle}
  - {from: a4_2, to: a4_1, <<: *aisle}
  - {from: a4_1, to: s8, <<: *aisle}
  - {from: s10, to: a5_1, <<: *aisle}
  - {from: a5_1, to: a5_2, <<: *aisle}
  - {from: a5_2, to: a5_3, <<: *aisle}
  - {from: a5_3, to: a5_4, <<: *aisle}
  - {from: a5_4, to: a5_5, <<: *aisle}
  - {from: a5_5, to: a5_6, <<: *aisle}
  - {from: a5_6, to: n10, <<: *aisle}
  - {from: n12, to: a6_6, <<: *aisle}
  - {from: a6_6, to: a6_5, <<: *aisle}
  - {from: a6_5, to: a6_4, <<: *aisle}
  - {from: a6_4, to: a6_3, <<: *aisle}
  - {from: a6_3, to: a6_2, <<: *aisle}
  - {from: a6_2, to: a6_1, <<: *aisle}
  - {from: a6_1, to: s12, <<: *aisle}
  - {from: s14, to: a7_1, <<: *aisle}
  - {from: a7_1, to: a7_2, <<: *aisle}
  - {from: a7_2, to: a7_3, <<: *aisle}
  - {from: a7_3, to: a7_4, <<: *aisle}
  - {from: a7_4, to: a7_5, <<: *aisle}
  - {from: a7_5, to: a7_6, <<: *aisle}
  - {from: a7_6, to: n14, <<: *aisle}
  - {from: n16, to: a8_6, <<: *aisle}
  - {from: a8_6, to: a8_5, <<: *aisle}
  - {from: a8_5, to: a8_4, <<: *aisle}
  - {from: a8_4, to: a8_3, <<: *aisle}
  - {from: a8_3, to: a8_2, <<: *aisle}
  - {from: a8_2, to: a8_1, <<: *aisle}
  - {from: a8_1, to: s16, <<: *aisle}
  - {from: s18, to: a9_1, <<: *aisle}
  - {from: a9_1, to: a9_2, <<: *aisle}
  - {from: a9_2, to: a9_3, <<: *aisle}
  - {from: a9_3, to: a9_4, <<: *aisle}
  - {from: a9_4, to: a9_5, <<: *aisle}
  - {from: a9_5, to: a9_6, <<: *aisle}
  - {from: a9_6, to: n18, <<: *aisle}
  # Packing stations and docks
  - {from: d1, to: pack1}
  - {from: d3, to: pack2}
  - {from: d4, to: pack3}
  - {from: d6, to: pack4}
  - {from: d7, to: pack5}
  - {from: d12, to: pack6}
  - {from: d13, to: pack7}
  - {from: d14, to: pack8}
  - {from: d2, to: dock1, capacity: 2}
  - {from: d10, to: dock2, capacity: 2}
  - {from: d19, to: dock3, capacity: 2}
  - {from: n10, to: bulk, capacity: 2}
  # Parking bays
  - {from: n0, to: bay1}
  - {from: n1, to: bay2}
  - {from: n2, to: bay3}
  - {from: n3, to: bay4}
  - {from: n4, to: bay5}
  - {from: n5, to: bay6}
  - {from: n6, to: bay7}
  - {from: n7, to: bay8}
  - {from: n8, to: bay9}
  - {from: n9, to: bay10}
  - {from: n11, to: bay11}
  - {from: n12, to: bay12}
  - {from: n13, to: bay13}
  - {from: n14, to: bay14}
  - {from: n15, to: bay15}
  - {from: n16, to: bay16}
  - {from: n17, to: bay17}
  - {from: n18, to: bay18}
  - {from: n19, to: bay19}
  - {from: n20, to: bay20}
  - {from: e6, to: bay21}
  - {from: e5, to: bay22}
  - {from: e4, to: bay23}
  - {from: e3, to: bay24}
  - {from: e2, to: bay25}
  - {from: e1, to: bay26}
  - {from: s19, to: bay27}
  - {from: s17, to: bay28}
  - {from: s15, to: bay29}
  - {from: s13, to: bay30}
  - {from: s11, to: bay31}
  - {from: s9, to: bay32}
  - {from: s7, to: bay33}
  - {from: s5, to: bay34}
  - {from: s3, to: bay35}
  - {from: s1, to: bay36}
  - {from: w1, to: bay37}
  - {from: w2, to: bay38}
  - {from: w3, to: bay39}
  - {from: w4, to: bay40}
  - {from: w5, to: bay41}
  - {from: w6, to: bay42}
  - {from: d0, to: bay43}
  - {from: d5, to: bay44}
  - {from: d8, to: bay45}
  - {from: d9, to: bay46}
  - {from: d11, to: bay47}
  - {from: d15, to: bay48}
  - {from: d16, to: bay49}
  - {from: d17, to: bay50}
  - {from: d18, to: bay51}
  - {from: d20, to: bay52}
zones:
  crossing: {lanes: [[s11, d9], [d11, s9]]}
robot_types:
  picker: {actions: [pick], speed: 1.5, park_after: 5}
  forklift: {actions: [lift], speed: 1.2, park_after: 5}
  scanner: {actions: [scan], speed: 1.5, park_after: 5}
behaviors:
  pick: {needs: {pick: 1}, seconds: 6, unload: 4, shared: false}
  haul: {needs: {lift: 2}, seconds: 10, unload: 10, shared: false}
  count: {needs: {scan: 1}, seconds: 8}
robots:
  p1: {type: picker, at: bay1}
  p2: {type: picker, at: bay2}
  p3: {type: picker, at: bay3}
  p4: {type: picker, at: bay4}
  p5: {type: picker, at: bay6}
  p6: {type: picker, at: bay7}
  p7: {type: picker, at: bay8}
  p8: {type: picker, at: bay9}
  p9: {type: picker, at: bay10}
  p10: {type: picker, at: bay11}
  p11: {type: picker, at: bay12}
  p12: {type: picker, at: bay13}
  p13: {type: picker, at: bay14}
  p14: {type: picker, at: bay16}
  p15: {type: picker, at: bay17}
  p16: {type: picker, at: bay18}
  p17: {type: picker, at: bay19}
  p18: {type: picker, at: bay20}
  p19: {type: picker, at: bay21}
  p20: {type: picker, at: bay22}
  p21: {type: picker, at: bay23}
  p22: {type: picker, at: bay25}
  p23: {type: picker, at: bay26}
  p24: {type: picker, at: bay27}
  p25: {type: picker, at: bay28}
  p26: {type: picker, at: bay29}
  p27: {type: picker, at: bay30}
  p28: {type: picker, at: bay31}
  p29: {type: picker, at: bay32}
  p30: {type: picker, at: bay33}
  p31: {type: picker, at: bay34}
  p32: {type: picker, at: bay35}
  p33: {type: picker, at: bay36}
  p34: {type: picker, at: bay37}
  p35: {type: picker, at: bay39}
  p36: {type: picker, at: bay40}
  p37: {type: picker, at: bay41}
  p38: {type: picker, at: bay42}
  p39: {type: picker, at: bay43}
  p40: {type: picker, at: bay48}
  f1: {type: forklift, at: bay44}
  f2: {type: forklift, at: bay45}
  f3: {type: forklift, at: bay46}
  f4: {type: forklift, at: bay47}
  f5: {type: forklift, at: bay49}
  f6: {type: forklift, at: bay50}
  c1: {type: scanner, at: bay5}
  c2: {type: scanner, at: bay15}
  c3: {type: scanner, at: bay24}
  c4: {type: scanner, at: bay38}
tasks:
  order1: F pick(a7_4, pack1)
  order2: F pick(a4_5, pack2)
  order3: F pick(a7_6, pack3)
  order4: F pick(a4_4, pack4)
  order5: F pick(a6_3, pack5)
  order6: F pick(a9_6, pack6)
  order7: F pick(a5_5, pack7)
  order8: F pick(a9_5, pack8)
  order9: F pick(a8_3, pack1)
  order10: F pick(a8_4, pack2)
  order11: F pick(a2_2, pack3)
  order12: F pick(a6_2, pack4)
  order13: F pick(a8_1, pack5)
  order14: F pick(a7_5, pack6)
  order15: F pick(a7_1, pack7)
  order16: F pick(a3_1, pack8)
  order17: F pick(a2_5, pack1)
  order18: F pick(a1_3, pack2)
  order19: F pick(a7_2, pack3)
  order20: F pick(a5_4, pack4)
  order21: F pick(a8_6, pack5)
  order22: F pick(a9_3, pack6)
  order23: F pick(a7_3, pack7)
  order24: F pick(a5_1, pack8)
  pallet: F haul(dock1, bulk)
  stocktake: "!at(picker, a4_6) U count(a4_6)"
schedules:
  pick1: {formula: "F pick(a2_3, pack1)", every: 67, skip_if_open: true}
  pick2: {formula: "F pick(a8_2, pack4)", every: 80, skip_if_open: true}
  pick3: {formula: "F pick(a4_3, pack7)", every: 93, skip_if_open: true}
  pick4: {formula: "F pick(a5_3, pack2)", every: 106, skip_if_open: true}
  pick5: {formula: "F pick(a1_1, pack5)", every: 119, skip_if_open: true}
  pick6: {formula: "F pick(a5_6, pack8)", every: 132, skip_if_open: true}
  pick7: {formula: "F pick(a9_1, pack3)", every: 145, skip_if_open: true}
  pick8: {formula: "F pick(a3_2, pack6)", every: 158, skip_if_open: true}
  pick9: {formula: "F pick(a3_5, pack1)", every: 171, skip_if_open: true}
  pick10: {formula: "F pick(a9_4, pack4)", every: 184, skip_if_open: true}
  pick11: {formula: "F pick(a2_6, pack7)", every: 197, skip_if_open: true}
  pick12: {formula: "F pick(a3_6, pack2)", every: 210, skip_if_open: true}
  pick13: {formula: "F pick(a4_6, pack5)", every: 223, skip_if_open: true}
  pick14: {formula: "F pick(a6_5, pack8)", every: 236, skip_if_open: true}
  pick15: {formula: "F pick(a6_4, pack3)", every: 249, skip_if_open: true}
  pick16: {formula: "F pick(a3_3, pack6)", every: 262, skip_if_open: true}
  pick17: {formula: "F pick(a1_4, pack1)", every: 275, skip_if_open: true}
  pick18: {formula: "F pick(a4_1, pack4)", every: 288, skip_if_open: true}
  pick19: {formula: "F pick(a6_6, pack7)", every: 301, skip_if_open: true}
  pick20: {formula: "F pick(a9_2, pack2)", every: 314, skip_if_open: true}
  pick21: {formula: "F pick(a1_2, pack5)", every: 327, skip_if_open: true}
  pick22: {formula: "F pick(a1_5, pack8)", every: 340, skip_if_open: true}
  pick23: {formula: "F pick(a1_6, pack3)", every: 353, skip_if_open: true}
  pick24: {formula: "F pick(a2_4, pack6)", every: 366, skip_if_open: true}
  rush: {formula: "F pick(a8_2, pack6)", every: 4m, priority: 5, deadline: 3m, skip_if_open: true}
  inbound: {formula: "F haul(dock2, bulk)", every: 5m, skip_if_open: true}
  outbound: {formula: "F haul(bulk, dock3)", every: 7m, skip_if_open: true}
  round: {formula: "seq(count(a3_2), count(a6_4))", same_robot: true, every: 200, skip_if_open: true}
  recount: {formula: "!at(picker, a7_1) U count(a7_1)", every: 9m, skip_if_open: true}
