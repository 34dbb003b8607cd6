# The ten-robot hardware experiment of Liu, Guo, Bao and Li, on the floor plan of the hospital that
# `posetfleet demo` serves. `posetfleet demo --mqtt` runs it on simulated VDA 5050 robots.
format: 1
regions:
  h1: {x: 0, y: 30}
  h2: {x: 15, y: 30}
  h3: {x: 30, y: 30}
  h4: {x: 45, y: 30}
  h5: {x: 60, y: 30}
  h6: {x: 75, y: 30}
  h7: {x: 90, y: 30}
  h8: {x: 0, y: 10}
  h9: {x: 15, y: 10}
  h10: {x: 30, y: 10}
  h11: {x: 45, y: 10}
  h12: {x: 60, y: 10}
  h13: {x: 75, y: 10}
  h14: {x: 90, y: 10}
  w1: {x: 0, y: 40}
  w2: {x: 15, y: 40}
  w3: {x: 30, y: 40}
  w4: {x: 45, y: 40}
  w5: {x: 60, y: 40}
  w6: {x: 75, y: 40}
  w7: {x: 90, y: 40}
  o1: {x: 15, y: 0}
  o2: {x: 30, y: 20}
  o3: {x: 45, y: 0}
  o4: {x: 60, y: 0}
  o5: {x: 75, y: 0}
  e1: {x: -12, y: 10}
  e2: {x: -12, y: 30}
  e3: {x: 102, y: 10}
  staff: {x: 102, y: 30}
lanes:
  - {from: h1, to: h2}
  - {from: h2, to: h3}
  - {from: h3, to: h4}
  - {from: h4, to: h5}
  - {from: h5, to: h6}
  - {from: h6, to: h7}
  - {from: h8, to: h9}
  - {from: h9, to: h10}
  - {from: h10, to: h11}
  - {from: h11, to: h12}
  - {from: h12, to: h13}
  - {from: h13, to: h14}
  - {from: h1, to: h8}
  - {from: h4, to: h11}
  - {from: h7, to: h14}
  - {from: w1, to: h1}
  - {from: w2, to: h2}
  - {from: w3, to: h3}
  - {from: w4, to: h4}
  - {from: w5, to: h5}
  - {from: w6, to: h6}
  - {from: w7, to: h7}
  - {from: o1, to: h9}
  - {from: o2, to: h10}
  - {from: o3, to: h11}
  - {from: o4, to: h12}
  - {from: o5, to: h13}
  - {from: o2, to: h3}
  - {from: e1, to: h8}
  - {from: e2, to: h1}
  - {from: e3, to: h14}
  - {from: staff, to: h7}
robot_types:
  junior_doctor: {actions: [assist, transfer, medicine, record, disinfect, clean], speed: 1.0}
  senior_doctor: {actions: [preside, disinfect, medicine], speed: 1.0}
  nurse: {actions: [transfer, clean, supply, record], speed: 1.0}
object_types: [visitor, vomiting_patient, senior_patient, junior_patient]
behaviors:
  primary_operation: {needs: {assist: 1, supply: 2}, object: [senior_patient], seconds: 60, interruptible: false}
  advanced_operation: {needs: {assist: 2, preside: 1, supply: 2}, object: [junior_patient], seconds: 90, interruptible: false}
  disinfect: {needs: {clean: 1}, seconds: 20}
  transfer: {needs: {transfer: 2}, object: [junior_patient, vomiting_patient, senior_patient], seconds: 10}
  record: {needs: {record: 1}, seconds: 15}
  guide: {needs: {transfer: 1}, object: [visitor, senior_patient, junior_patient], seconds: 5}
  medicate: {needs: {medicine: 1, record: 1}, seconds: 20}
  radiate: {needs: {clean: 1, disinfect: 1}, seconds: 30}
robots:
  jd1: {type: junior_doctor, at: staff}
  jd2: {type: junior_doctor, at: h4}
  jd3: {type: junior_doctor, at: h11}
  sd1: {type: senior_doctor, at: staff}
  sd2: {type: senior_doctor, at: h4}
  sd3: {type: senior_doctor, at: h11}
  nu1: {type: nurse, at: staff}
  nu2: {type: nurse, at: h4}
  nu3: {type: nurse, at: h11}
  nu4: {type: nurse, at: h1}
objects:
  p1: {type: junior_patient, at: w3}
  p2: {type: junior_patient, at: w3}
  p3: {type: junior_patient, at: h5}
tasks:
  b1: >-
    F(record(w3) & F(transfer(p1, w3, o4) & F(advanced_operation(p1, o4) & !radiate(o4)
    & F(transfer(p1, o4, w3) & !advanced_operation(p1, o4) & F record(w3))) & F radiate(o4)))
  b2: F(record(w3) & !transfer(p2, w3, e2) & F disinfect(w3) & F transfer(p2, w3, e2))
  b3: F(transfer(p3, h5, w2) & F record(w2) & F medicate(w2))
  b4: "!medicate(w2) U record(w2)"
templates:
  vomit:
    trigger: vomiting_patient
    formula: >-
      F(transfer($object, $at, $goal) & F radiate($at) & F disinfect($at))
      & !at(nurse, $at) U radiate($at)
  admit_junior:
    trigger: junior_patient
    formula: >-
      F guide($object, $at, $goal) & F radiate($at) & !at(junior_doctor, $at) U radiate($at)
  admit_senior:
    trigger: senior_patient
    formula: >-
      F(transfer($object, $at, $goal) & !at($object, o1) & !at($object, o2) & !at($object, o3)
      & F medicate($goal) & F record($goal))
  visit:
    trigger: visitor
    formula: >-
      (!at(visitor, o1) & !at(visitor, o2) & !at(visitor, o3) & !at(visitor, o4) & !at(visitor, o5))
      U guide($object, $at, $goal)
events:
  - {t: 5, event: object_appeared, object: v1, type: visitor, at: h10, with: {goal: w3}}
  - {t: 100, event: object_appeared, object: p4, type: junior_patient, at: e1, with: {goal: w1}}
