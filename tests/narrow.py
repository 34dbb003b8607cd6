"""A site on which robots must take turns. Every region and lane holds one robot, and every lane is 4 m.

n0   n1   n2
|    |    |
j0 - j1 - j2 ...     one aisle, with a bay on either side of each junction
|    |    |
s0   s1   s2
"""


def aisle(junctions, **keys):
    """Scouts start in the northern bays. Each is to scan the southern bay at the mirrored end, and then come home."""
    numbers, rows = range(junctions), {"n": 4, "j": 0, "s": -4}
    ends = [(f"j{i}", f"{row}{i}") for i in numbers for row in "ns"] + [(f"j{i - 1}", f"j{i}") for i in numbers[1:]]
    errands = {i: f"seq(scan(s{junctions - 1 - i}), scan(n{i}))" for i in numbers}
    return {
        "format": 1,
        "capacity": {"regions": 1, "lanes": 1},
        "regions": {f"{row}{i}": {"x": 4 * i, "y": y} for i in numbers for row, y in rows.items()},
        "lanes": [{"from": one, "to": other} for one, other in ends],
        "robot_types": {"scout": {"actions": ["scan"]}},
        "behaviors": {"scan": {"needs": {"scan": 1}, "seconds": 3}},
        "robots": {f"r{i}": {"type": "scout", "at": f"n{i}"} for i in numbers},
        "tasks": {f"t{i}": {"formula": formula, "robots": [f"r{i}"]} for i, formula in errands.items()},
    } | keys
