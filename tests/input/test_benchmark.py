"""jobs/benchmark on the samples, where its peers are installed."""

import csv
import importlib.util
import os
import subprocess
import sys
import unittest

from harness import PCOVER, ROOT, SANITIZED, Case

INSTALLED = all(map(importlib.util.find_spec, ("highspy", "matplotlib")))


@unittest.skipUnless(INSTALLED and not SANITIZED, "needs highspy, matplotlib and a release build")
class Benchmark(Case):
    def benchmark(self, binary, *rows):
        table = "".join(f"{ROOT / 'inputs' / name}\t{options}\n" for name, options in rows)
        words = [self.write("cases.tsv", "file\toptions\n" + table), "--peers", "highs"]
        done = subprocess.run(
            [sys.executable, ROOT / "jobs/benchmark", *words, "--pcover", binary, "--out", "."],
            cwd=self.folder,
            capture_output=True,
            check=False,
        )
        results = csv.DictReader(self.read("results.csv").splitlines())
        return done.returncode, [(row["status"], row["low"]) for row in results]

    def test_both_solvers_prove_the_same(self):
        rows = ("towns.csv", "-r 10000 -k 3"), ("skills.sets", "-t 100%")
        expected = [("proven", "57600")] * 2 + [("proven", "4")] * 2
        self.assertEqual(self.benchmark(PCOVER, *rows), (0, expected))
        self.assertIn("<svg", self.read("cactus.svg"))

    def test_a_false_optimum_is_caught(self):
        liar = self.folder / self.write(
            "liar", f'#!/bin/sh\n"{PCOVER}" "$@" | sed s/26300/26299/\n'
        )
        os.chmod(liar, 0o755)
        outcome = self.benchmark(liar, ("minutes.csv", "-r 8 -k 2"))
        self.assertEqual(outcome, (1, [("contradiction", "26299"), ("contradiction", "26300")]))


if __name__ == "__main__":
    unittest.main()
