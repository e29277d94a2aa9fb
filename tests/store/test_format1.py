"""Checkpoints that release 1.0.0 wrote at a time limit, each with open subproblems.

The .sets files are random. In duality_gap.sets two small components have a coverage that is not
concave in the count, so no multiplier closes the gap. In dense.sets nearly every set is heavy.
"""

import random
import shutil
import unittest
from pathlib import Path

from harness import Case

try:
    import h5py
except ImportError:
    h5py = None

OLD = Path(__file__).parent / "version1_open"
SETS = ["--format", "sets"]
# The checkpoint, its command, the optimum and the number of its open subproblems.
CASES = [
    ("one_tree", ["one_tree.sets", *SETS, "-k", 7], 85, 7),
    ("components", ["components.sets", *SETS, "-k", 27], 301, 3),
    ("duality_gap", ["duality_gap.sets", *SETS, "-k", 17], 733, 10),
    ("dense", ["dense.sets", *SETS, "-k", 5], 131, 1),
    ("implicit", ["one_tree.sets", *SETS, "-k", 4, "--method", "implicit"], 58, 3),
    ("graph", ["graph.gr", "-k", 20], 92, 5),
]


class Format1(Case):
    def resume(self, command, *more, ranks=0):
        return self.solve(
            OLD / command[0], *command[1:], "--checkpoint", "c.h5", *more, ranks=ranks
        )

    def assert_taken_up(self, result, optimum, subproblems):
        self.assertEqual((result["status"], result["objective"]), ("optimal", optimum))
        self.assertEqual(result["stats"]["resumed_subproblems"], subproblems)

    def test_every_open_subproblem_is_taken_up(self):
        for name, command, optimum, subproblems in CASES:
            with self.subTest(name):
                shutil.copy(OLD / f"{name}.h5", self.folder / "c.h5")
                ranks = 3 if name == "duality_gap" else 0
                self.assert_taken_up(self.resume(command, ranks=ranks), optimum, subproblems)

    def test_the_dual_filter_leaves_the_same_balls(self):
        draw = random.Random(1).random
        ends = [0, 1]
        for vertex in range(2, 12000):
            for _ in range(4):
                ends += [vertex, ends[int(draw() * len(ends))]]
        graph = self.folder / "hubs.edges"
        graph.write_text("".join(f"{u} {v}\n" for u, v in zip(ends[::2], ends[1::2])))
        shutil.copy(OLD / "hubs.h5", self.folder / "c.h5")
        result = self.resume([graph, "-r", 2, "-k", 8])
        self.assert_taken_up(result, 10134, 1)
        self.assertEqual(result["stats"]["sifted_candidates"], 11928)

    @unittest.skipUnless(h5py, "needs h5py")
    def test_a_successor_in_format_2_keeps_them(self):
        for name, command, optimum, subproblems in CASES:
            with self.subTest(name):
                shutil.copy(OLD / f"{name}.h5", self.folder / "c.h5")
                self.assertEqual(self.resume(command, "--gap", "90%")["stats"]["nodes"], 0)
                with h5py.File(self.folder / "c.h5") as file:
                    self.assertEqual(file.attrs["format_version"], 2)
                    self.assertEqual(file.attrs["from_format_1"], 1)
                    self.assertEqual(len(file["subproblems/table"]), subproblems)
                self.assert_taken_up(self.resume(command), optimum, subproblems)


if __name__ == "__main__":
    unittest.main()
