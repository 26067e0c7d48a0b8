"""An outside solver to start from: it moves one edge at a time, and keeps each order that is no worse."""

import json
import math
import random
import sys
import time

request = json.load(sys.stdin)
deadline, rng = time.monotonic() + request["time_limit"], random.Random(request["seed"])
points, edges = request["instance"]["points"], request["instance"]["edges"]


def makespan(order: list[int]) -> float:
    last: dict[int, tuple[float, float]] = {}  # for each vertex, the time and direction of its last scan
    for a, b in (edges[e] for e in order):
        ray = math.degrees(math.atan2(points[b][1] - points[a][1], points[b][0] - points[a][0]))
        rays = {a: ray, b: ray + 180}
        now = max((last[v][0] + abs((rays[v] - last[v][1] + 180) % 360 - 180) for v in rays if v in last), default=0)
        last.update({v: (now, rays[v]) for v in rays})
    return max(now for now, _ in last.values())


best, value = list(range(len(edges))), math.inf
while value == math.inf or time.monotonic() < deadline:
    order = best.copy()
    order.insert(rng.randrange(len(order)), order.pop(rng.randrange(len(order))))
    if (new := makespan(order)) < value:
        print(json.dumps({"order": order}), flush=True)
    best, value = (order, new) if new <= value else (best, value)
