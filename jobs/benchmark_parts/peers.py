"""A peer at its best: light balls left out of the model, and the faster of presolve off and on."""

from __future__ import annotations

import heapq
import math
import multiprocessing
from dataclasses import dataclass
from multiprocessing.connection import Connection

from .model import Model, transposed
from .solvers import Program, Row, Solution, Solver

BUILDING_SECONDS = 120  # allowed, and not counted, for handing a model over


@dataclass
class Answer:
    """The optimum lies from `low` to `high`: in weight units for k, in centers for a target."""

    low: float
    high: float
    seconds: float

    @property
    def proven(self) -> bool:
        return self.low == self.high


def covering_program(model: Model, candidates: list[int], price: int) -> Program:
    """Variables: the candidates, the number of centers left idle, then the elements."""
    coverers = transposed((model.balls[c] for c in candidates), len(model.weights))
    elements = [e for e, near in enumerate(coverers) if near and model.weights[e]]
    weights = [model.weights[e] for e in elements]
    first = len(candidates) + 1
    counted = list(range(first, first + len(elements)))
    if model.k is None and model.target == sum(weights):
        rows = [Row(coverers[e], [-1] * len(coverers[e]), -1) for e in elements]
        return Program([-1] * first, [1] * first, rows)
    rows = [
        Row([variable, *coverers[e]], [1] + [-1] * len(coverers[e]), 0)
        for variable, e in zip(counted, elements)
    ]
    uppers = [1] * len(candidates) + [(model.k or 0) if price else 0] + [1] * len(elements)
    if model.k is None:
        rows.append(Row(counted, [-weight for weight in weights], -model.target))
        return Program([-1] * first + [0] * len(elements), uppers, rows)
    rows.append(Row(list(range(first)), [1] * first, model.k))
    return Program([0] * len(candidates) + [price, *weights], uppers, rows)


def centers_of(solution: Solution, candidates: list[int]) -> list[int]:
    return [c for c, value in zip(candidates, solution.values or []) if value]


def whole_bound(solution: Solution, at_most: int) -> int:
    return math.floor(min(solution.bound, at_most) + 1e-4)


def greedy_margin(model: Model, ball_weights: list[int], k: int) -> int:
    """What the k-th center of the greedy choice adds."""
    stale = sorted((-weight, c) for c, weight in enumerate(ball_weights))
    left = list(model.weights)
    margin = 0
    while stale and k > 0:
        _, c = heapq.heappop(stale)
        margin = sum(left[e] for e in model.balls[c])
        if stale and margin < -stale[0][0]:
            heapq.heappush(stale, (-margin, c))
            continue
        k -= 1
        for e in model.balls[c]:
            left[e] = 0
    return margin


def most_weight(solver: Solver, model: Model, k: int, limit: float, presolve: bool) -> Answer:
    """An idle center earns the price, which is at least what any ball left out could add. So the
    program's bound holds for the whole problem, and is met if no center stays idle."""
    ball_weights = [sum(model.weights[e] for e in ball) for ball in model.balls]
    price = max(greedy_margin(model, ball_weights, k) - 1, 0)
    total = sum(model.weights)
    answer = Answer(0, total, 0)
    left = limit
    while True:
        heavy = [c for c, weight in enumerate(ball_weights) if weight > price]
        solution = solver(covering_program(model, heavy, price), left, presolve)
        answer.low = max(answer.low, model.covered(centers_of(solution, heavy)))
        if solution.values is not None:
            answer.high = min(answer.high, whole_bound(solution, total))
        answer.seconds += solution.seconds
        left -= solution.wall_seconds
        if answer.proven or price == 0 or left <= 0:
            return answer
        price = price * 9 // 10


def fewest_centers(solver: Solver, model: Model, limit: float, presolve: bool) -> Answer:
    everyone = list(range(len(model.balls)))
    if model.covered(everyone) < model.target:
        return Answer(math.inf, math.inf, 0)
    solution = solver(covering_program(model, everyone, 0), limit, presolve)
    centers = centers_of(solution, everyone)
    if solution.values is None or model.covered(centers) < model.target:
        return Answer(0, math.inf, solution.seconds)
    return Answer(-whole_bound(solution, 0), len(centers), solution.seconds)


def attempt(solver: Solver, model: Model, limit: float, presolve: bool, back: Connection) -> None:
    if model.k is None:
        back.send(fewest_centers(solver, model, limit, presolve))
    else:
        back.send(most_weight(solver, model, model.k, limit, presolve))


def attempt_apart(solver: Solver, model: Model, limit: float, presolve: bool) -> Answer:
    """In a process of its own, because a solver may crash or overrun its limit by minutes."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=attempt, args=(solver, model, limit, presolve, sender))
    process.start()
    sender.close()
    size = sum(map(len, model.balls))
    try:
        if receiver.poll(2 * limit + min(5 + size / 1e5, BUILDING_SECONDS)):
            return receiver.recv()
    except EOFError:
        print("  the peer ended without an answer", flush=True)
    finally:
        process.kill()
        process.join()
        receiver.close()
    return Answer(0, math.inf, limit)


def best_answer(solver: Solver, model: Model, limit: float, presolves: list[bool]) -> Answer:
    """Only the best run is counted; a later one gets twice the time that it has to beat."""
    answers = []
    for presolve in presolves:
        answers.append(attempt_apart(solver, model, limit, presolve))
        if answers[-1].proven:
            limit = min(limit, 2 * answers[-1].seconds + 0.05)
    return min(answers, key=lambda a: (0 if a.proven else a.high - a.low, a.seconds))
