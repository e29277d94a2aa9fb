"""Random set systems, whose weak bounds make any exact solver branch."""

import random
import time

ENDLESS = 600  # sets: no run of a test proves this one
LONG = 60  # about a second
LONG_OPTIMUM = 81


def hard_sets(count):
    """The text of a `sets` file, and the options that go with it."""
    draw = random.Random(count).random  # the one method whose numbers Python promises to keep
    sets = ({int(draw() * count * 2) for _ in range(16)} for _ in range(count))
    text = "".join(" ".join(map(str, sorted(members))) + "\n" for members in sets)
    return text, ["--format", "sets", "-k", count // 10]


def wait_for(condition, seconds=120):
    """The condition's value, once that is true."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(condition)
        time.sleep(0.01)
    return value
