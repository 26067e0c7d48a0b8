"""A second checker for msc's certificates, which follows docs/certificates.md word for word.

Usage: check.py INSTANCE.json CERTIFICATE...

It prints a line for each certificate, and exits with 1 if it rejects any. It is plain rather than fast, so keep to small
instances. It needs only the standard library, and shares no code with msc.
"""

from __future__ import annotations

import hashlib
import json
import math
import struct
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, pairwise, permutations
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
Vector = list[float]
# ("arc", number, 0), (">=", vertex, x) or ("<", vertex, x).
Literal = tuple[str, int, int]

UNITS = 2**32
MAX = 2**61
OBJECTIVES = ["makespan", "total-energy", "bottleneck-energy"]


class RejectedError(Exception):
    """The certificate shows nothing."""


def confirm(condition: bool, otherwise: str) -> None:
    if not condition:
        raise RejectedError(otherwise)


class Reader:
    def __init__(self, data: bytes) -> None:
        self.data, self.offset = data, 0

    def take(self, count: int) -> bytes:
        confirm(self.offset + count <= len(self.data), "the file is cut off")
        self.offset += count
        return self.data[self.offset - count : self.offset]

    def number(self, limit: int = MAX + 1) -> int:
        number = 0
        for shift in range(0, 63, 7):
            byte = self.take(1)[0]
            number += (byte & 127) << shift
            if byte < 128:
                confirm(number < limit, "a number is out of range")
                return number
        raise RejectedError("a number is too long")

    def items(self, item: Callable[[], T]) -> list[T]:
        return [item() for _ in range(self.number())]


def unit(vector: Sequence[Fraction]) -> Vector:
    largest = max(map(abs, vector))
    scaled = [float(c / largest) for c in vector] + [0.0] * (3 - len(vector))
    return [c / math.hypot(*scaled) for c in scaled]


def round_down(degrees: float) -> int:
    return max(math.floor(degrees * UNITS) - 1, 0)


def turn(a: Vector | None, b: Vector) -> int:
    if a is None:
        return 0
    return round_down(math.degrees(2 * math.atan2(math.dist(a, b), math.dist(a, [-c for c in b]))))


def doubles(vector: Vector) -> bytes:
    """Adding zero turns -0.0 into 0.0."""
    return struct.pack("<3d", *(c + 0.0 for c in [*vector, 0, 0, 0][:3]))


class Instance:
    def __init__(self, path: str) -> None:
        file = json.loads(Path(path).read_text(encoding="utf-8"))
        self.points = [[Fraction(float(c)) for c in point] for point in file["points"]]
        self.edges: list[list[int]] = file["edges"]
        given = file.get("headings") or [None] * len(self.points)
        self.headings = [unit([Fraction(float(c)) for c in heading]) if heading else None for heading in given]
        vectors = [doubles(point) for point in file["points"]]
        edges = [struct.pack("<2I", *ends) for ends in self.edges]
        headings = [doubles(heading or []) for heading in given if any(given)]
        content = b"".join([struct.pack("<2Q", len(vectors), len(edges)), *vectors, *edges, *headings])
        self.fingerprint = hashlib.sha256(content).hexdigest()[:32]

    def direction(self, v: int, e: int) -> Vector:
        other = sum(self.edges[e]) - v
        return unit([b - a for a, b in zip(self.points[v], self.points[other], strict=True)])

    def read_edges(self, v: int, reader: Reader) -> list[int]:
        edges = reader.items(lambda: reader.number(len(self.edges)))
        confirm(len(set(edges)) == len(edges) and all(v in self.edges[e] for e in edges), "not edges of the vertex")
        return edges

    def sweep(self, v: int) -> int:
        targets = [self.direction(v, e) for e, ends in enumerate(self.edges) if v in ends]
        starts = [heading for heading in [self.headings[v]] if heading]
        confirm(bool(targets) and all(abs(z) <= 1e-15 for _, _, z in targets + starts), "no sweep in the plane")
        sides = sorted(math.degrees(math.atan2(y, x)) for x, y, _ in targets)

        def reach(side: float) -> float:
            return sum(abs(math.remainder(side - math.degrees(math.atan2(y, x)), 360)) for x, y, _ in starts)

        gaps = zip(sides, [*sides[1:], sides[0] + 360], strict=True)
        return round_down(min(360 - (b - a) + min(reach(a), reach(b)) for a, b in gaps))

    def spread(self, v: int, edges: list[int]) -> int:
        confirm(len(edges) <= 64, "too many edges")
        if not edges:
            return 0
        targets = [self.direction(v, e) for e in edges]
        first = [turn(self.headings[v], a) for a in targets]
        turns = [[turn(a, b) for b in targets] for a in targets]
        orders = permutations(range(min(len(edges), 6)))
        path = min(first[o[0]] + sum(turns[a][b] for a, b in pairwise(o)) for o in orders)
        tree, joined = min(first), {0}
        while len(joined) < len(edges):
            link, new = min((turns[a][b], b) for a in joined for b in range(len(edges)) if b not in joined)
            tree, joined = tree + link, joined | {new}
        return max(path, tree)


class Part:
    def __init__(self, instance: Instance, objective: str, reader: Reader) -> None:
        self.vertices: list[int] = []
        # A slot is a vertex of the part, an edge and a clock. An arc is two slots and their turn.
        self.slots: list[tuple[int, int, int]] = []
        self.arcs: list[tuple[int, int, int]] = []
        self.first_turns: list[int] = []
        clocks: dict[tuple[int, int], int] = {}
        for index in range(reader.number()):
            v = reader.number(len(instance.points))
            confirm(all(u < v for u in self.vertices), "the vertices do not increase")
            self.vertices.append(v)
            directions = {}
            for e in instance.read_edges(v, reader):
                clock = clocks.setdefault((e, -1 if objective == "makespan" else v), len(clocks))
                directions[len(self.slots)] = instance.direction(v, e)
                self.first_turns.append(turn(instance.headings[v], instance.direction(v, e)))
                self.slots.append((index, e, clock))
            for a, b in combinations(directions, 2):
                cost = turn(directions[a], directions[b])
                self.arcs += [(a, b, cost), (b, a, cost)]
        self.clocks = len(clocks)

    def edges_of(self, arc: int) -> tuple[int, int]:
        confirm(arc < len(self.arcs), "no such arc")
        a, b, _ = self.arcs[arc]
        return self.slots[a][1], self.slots[b][1]

    def read_literal(self, reader: Reader) -> Literal:
        number = reader.number(len(self.arcs) + 2 * len(self.vertices))
        if number < len(self.arcs):
            return ("arc", number, 0)
        v, below = divmod(number - len(self.arcs), 2)
        return ("<" if below else ">=", v, reader.number())


def negation(literal: Literal) -> Literal:
    kind, subject, x = literal
    return ("arc", subject ^ 1, 0) if kind == "arc" else ("<" if kind == ">=" else ">=", subject, x)


@dataclass(frozen=True)
class State:
    part: Part
    cap: int
    arcs: frozenset[int]
    heads: list[int]
    tails: list[int]
    floors: list[int]
    ceilings: list[int]
    conflict: bool = False

    @staticmethod
    def new(part: Part) -> State:
        heads, count = [0] * part.clocks, len(part.vertices)
        for (_, _, clock), first in zip(part.slots, part.first_turns, strict=True):
            heads[clock] = max(heads[clock], first)
        return State(part, MAX, frozenset(), heads, [0] * part.clocks, [0] * count, [MAX] * count)

    def holds(self, literal: Literal) -> bool:
        kind, subject, x = literal
        if self.conflict or kind == "arc":
            return self.conflict or subject in self.arcs
        return self.floors[subject] >= x if kind == ">=" else self.ceilings[subject] <= x

    def state(self, *literals: Literal) -> State:
        """The state with these literals and all that the rules give."""
        if self.conflict:
            return self
        arcs, slots = set(self.arcs), self.part.slots
        heads, tails, floors, ceilings = map(list, (self.heads, self.tails, self.floors, self.ceilings))
        for kind, subject, x in literals:
            if kind == "arc":
                arcs.add(subject)
            elif kind == ">=":
                floors[subject] = max(floors[subject], x)
            else:
                ceilings[subject] = min(ceilings[subject], x)
        passes = 0
        while True:
            count, before = len(arcs), heads + tails
            for arc, (a, b, cost) in enumerate(self.part.arcs):
                (v, _, earlier), (_, _, later) = slots[a], slots[b]
                if arc in arcs:
                    heads[later] = max(heads[later], heads[earlier] + cost)
                    tails[earlier] = max(tails[earlier], tails[later] + cost)
                if heads[earlier] + cost + tails[later] >= ceilings[v]:
                    arcs.add(arc ^ 1)
            for v, _, clock in slots:
                floors[v] = max(floors[v], heads[clock] + tails[clock])
            # Without a cycle, the same arcs cannot move the clocks in more passes than there are clocks.
            passes = passes + 1 if len(arcs) == count else 0
            squeezed = any(floor >= ceiling for floor, ceiling in zip(floors, ceilings, strict=True))
            if squeezed or any(arc ^ 1 in arcs for arc in arcs) or passes > len(heads) + 1:
                return replace(self, conflict=True)
            if len(arcs) == count and heads + tails == before:
                return State(self.part, self.cap, frozenset(arcs), heads, tails, floors, ceilings)


def put(table: list[T], index: int, item: T) -> None:
    table[index : index + 1] = [item]


class Checker:
    def __init__(self, instance: Instance, reader: Reader) -> None:
        confirm(reader.take(8) == b"MSCPROOF" and reader.number() == 1, "not a certificate of version 1")
        self.objective = OBJECTIVES[reader.number(3)]
        confirm(reader.take(32) == instance.fingerprint.encode(), "the certificate is for another instance")
        self.instance, self.reader = instance, reader
        self.least = [0] * len(instance.points)
        self.states: list[State] = []
        self.lemmas: list[tuple[Part, int, list[Literal]]] = []
        self.facts: list[tuple[list[int], int]] = [([], 0)]

    def bound(self) -> int:
        """Checks all records, and returns the certified bound."""
        number = self.reader.number
        while (kind := number()) != 9:
            self.record(kind)
        claim, facts = number(), self.reader.items(lambda: self.facts[number(len(self.facts))])
        inside = [v for vertices, _ in facts for v in vertices]
        confirm(len(set(inside)) == len(inside), "two facts share a vertex")
        bounds = [bound for _, bound in facts]
        if self.objective == "total-energy":
            shown = sum(bounds) + sum(least for v, least in enumerate(self.least) if v not in inside)
        else:
            shown = max(bounds + self.least, default=0)
        confirm(claim <= shown, "the bound is higher than what has been proved")
        confirm(self.reader.offset == len(self.reader.data), "the file goes on")
        return claim

    def record(self, kind: int) -> None:
        instance, reader, states, number = self.instance, self.reader, self.states, self.reader.number
        if kind in (1, 2):
            v, x = number(len(self.least)), number()
            shown = instance.sweep(v) if kind == 1 else instance.spread(v, instance.read_edges(v, reader))
            confirm(x <= shown, "the vertex is not shown to turn that much")
            self.least[v] = x
        elif kind == 3:
            index, part = number(len(states) + 1), Part(instance, self.objective, reader)
            literals = [(">=", i, self.least[v]) for i, v in enumerate(part.vertices)]
            if symmetry := number(len(part.arcs) + 1):
                confirm(not any(instance.headings[v] for v in part.vertices), "an order cannot be reversed")
                literals.append(("arc", symmetry - 1, 0))
            put(states, index, State.new(part).state(*literals))
        elif kind == 4:
            put(states, number(len(states) + 1), states[number(len(states))])
        elif kind == 5:
            index, x = number(len(states)), number()
            state = replace(states[index], cap=min(x, states[index].cap))
            states[index] = state.state(*[("<", v, x) for v in range(len(state.floors))])
        elif kind == 6:
            index = number(len(states))
            states[index] = self.steps(states[index])
        elif kind == 7:
            state, index = states[number(len(states))], number(len(self.lemmas) + 1)
            literals = reader.items(lambda: state.part.read_literal(reader))
            confirm(self.steps(state.state(*literals)).conflict, "a lemma leads to no conflict")
            put(self.lemmas, index, (state.part, state.cap, literals))
        else:
            confirm(kind == 8, "no such record")
            state = states[number(len(states))]
            confirm(state.conflict, "a fact has no conflict")
            self.facts.append((state.part.vertices, state.cap))

    def steps(self, state: State) -> State:
        cases: list[tuple[State, int]] = []
        while step := self.reader.number():
            n, k = divmod(step, 8)
            if k == 1:
                state = self.use(state, n)
            elif k == 2:
                state = self.chain(state, n)
            elif k == 3:
                state = self.share(state, n)
            elif k == 4:
                confirm(n < len(state.part.arcs), "no such arc")
                cases.append((state, n))
                state = state.state(("arc", n, 0))
            else:
                confirm(step == 5 and bool(cases) and state.conflict, "no such step, or no conflict in a case")
                state, arc = cases.pop()
                state = state.state(("arc", arc ^ 1, 0))
        confirm(not cases, "a case is left open")
        return state

    def use(self, state: State, n: int) -> State:
        confirm(n < len(self.lemmas), "no such lemma")
        part, cap, literals = self.lemmas[n]
        confirm(part is state.part and cap >= state.cap, "the lemma does not hold here")
        unknown = [literal for literal in literals if not state.holds(literal)]
        confirm(len(unknown) <= 1, "two literals of the lemma are not known to hold")
        return state.state(negation(unknown[0])) if unknown else replace(state, conflict=True)

    def chain(self, state: State, n: int) -> State:
        reached, goal = state.part.edges_of(n)
        while reached != goal:
            arc = self.reader.number()
            begin, end = state.part.edges_of(arc)
            confirm(begin == reached and state.holds(("arc", arc, 0)), "a chain is broken")
            reached = end
        return state.state(("arc", n, 0))

    def share(self, state: State, n: int) -> State:
        confirm(n < len(self.facts) and self.objective == "total-energy", "nothing to share")
        (inside, bound), vertices = self.facts[n], state.part.vertices
        v = self.reader.number(len(vertices))
        confirm(set(inside) <= set(vertices) - {vertices[v]}, "the fact does not fit")
        others = sum(floor for u, floor in enumerate(state.floors) if u != v and vertices[u] not in inside)
        return state.state(("<", v, state.cap - bound - others))


def main() -> int:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    instance, code = Instance(sys.argv[1]), 0
    for path in sys.argv[2:]:
        reader = Reader(Path(path).read_bytes())
        try:
            checker = Checker(instance, reader)
            bound = checker.bound() / UNITS
            print(f"certified: {checker.objective} is at least {bound}")
        except RejectedError as error:
            print(f"rejected at byte {reader.offset}: {error}")
            code = 1
    return code


if __name__ == "__main__":
    sys.exit(main())
