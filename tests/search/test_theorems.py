"""The paper's methods from the command line, alone and under mpirun."""

import csv
import os
import random
import subprocess
import sys
import unittest

from harness import PCOVER, ROOT, Case


class Theorems(Case):
    def generate(self, kind, vertices, *options):
        self.pcover("generate", kind, "-n", vertices, "--seed", 1, *options, "-o", "graph.gr")
        return "graph.gr"

    def weights(self, vertices):
        draw = random.Random(1)
        rows = (f"{v} {draw.randint(1, 99)}\n" for v in range(1, vertices + 1))
        return "--weights", self.write("weights.txt", "".join(rows))

    def assert_as_auto(self, method, *problem, ranks=0):
        result = self.solve(*problem, "--method", method, ranks=ranks)
        self.assertEqual(result["status"], "optimal")
        self.assertEqual(result["objective"], self.solve(*problem)["objective"])
        return result["stats"]

    def test_each_method_runs_on_three_ranks(self):
        graph = self.generate("planar", 150)
        stats = self.assert_as_auto("implicit", graph, "-k", 8, "-r", 2, ranks=3)
        self.assertGreater(stats["implicit_branches"], 0)
        stats = self.assert_as_auto("explicit", graph, "-k", 20, "--problem=vertex-cover", ranks=3)
        self.assertGreater(stats["explicit_branches"], 0)

    def test_a_wide_dp_is_split_across_ranks(self):
        graph = self.generate("torus", 36)
        stats = self.assert_as_auto("dp", graph, "-k", 6, *self.weights(36), ranks=3)
        self.assertGreater(sum(runs > 0 for runs in stats["dp_runs_by_rank"]), 1)
        self.assertEqual(stats["explicit_branches"] + stats["implicit_branches"], 0)

    def test_hubs_and_clique_sums(self):
        for kind, vertices, *pieces in ("apex", 3600), ("clique-sum", 7200, "--pieces", 2):
            graph = self.generate(kind, vertices, *pieces)
            self.assertLess(self.assert_as_auto("implicit", graph, "-k", 10)["nodes"], 2**10)

    def test_an_apex_in_a_wide_layer_is_enumerated(self):
        graph = self.generate("apex", 400, "--hubs", 3, "--degree", 40)
        stats = self.assert_as_auto("implicit", graph, "-k", 5, "-r", 2)
        self.assertGreater(stats["apex_vertices"], 0)

    def test_dp_names_the_memory_that_would_do(self):
        problem = self.generate("grid", 200, "--width", 10), "-k", 3, "--method", "dp"
        refusal = self.pcover("solve", *problem, "--memory-limit", "8M", code=1).stderr
        self.assertIn("width 10 and needs", refusal)
        needed = int(refusal.split("needs ")[1].split()[0])
        self.assertEqual(self.solve(*problem, "--memory-limit", needed)["objective"], 15)

    def test_auto_takes_the_labelled_dp_only_for_large_balls(self):
        tree = self.generate("tree", 3000)
        for radius, labelled in (8, True), (1, False):
            stats = self.solve(tree, "-k", 10, "-r", radius)["stats"]
            self.assertEqual(stats["labelled_dp_runs"] > 0, labelled)
            self.assertEqual(stats["prices"] > 0, not labelled)

    def test_explicit_is_for_vertex_cover(self):
        self.pcover("solve", self.generate("grid", 9), "-k", 1, "--method", "explicit", code=2)

    def test_the_growth_job_measures_proofs(self):
        options = "-o", self.folder, "--vertices=1e4", "-k2", "--no-plots"
        subprocess.run(
            [sys.executable, ROOT / "jobs/growth", *options],
            env={**os.environ, "PCOVER": PCOVER},
            capture_output=True,
            check=True,
        )
        for name in "size.csv", "planar.csv":
            rows = list(csv.DictReader(self.read(name).splitlines()))
            self.assertEqual({row["status"] for row in rows}, {"no"})
            self.assertTrue(any(int(row["dp_runs"]) for row in rows))


if __name__ == "__main__":
    unittest.main()
