"""The example job files and the scaling study."""

import csv
import importlib.util
import os
import subprocess
import sys
import unittest

from hard_case import LONG, hard_sets
from harness import PCOVER, ROOT, Case


class JobFiles(Case):
    def test_every_example_is_solved(self):
        examples = sorted((ROOT / "jobs").glob("*.job"))
        self.assertTrue(examples)
        for example in examples:
            with self.subTest(example.name):
                self.assertEqual(self.solve("--job", example)["status"], "optimal")


@unittest.skipUnless(
    all(map(importlib.util.find_spec, ["h5py", "matplotlib"])), "needs h5py and matplotlib"
)
class Scaling(Case):
    def study(self, *words):
        return subprocess.run(
            [sys.executable, ROOT / "jobs" / "scaling", "--ranks", "1,3", "--", *map(str, words)],
            cwd=self.folder,
            env={**os.environ, "PCOVER": PCOVER, "ASAN_OPTIONS": "detect_leaks=0"},
            capture_output=True,
            text=True,
            check=False,
        )

    def test_a_study_makes_its_table_and_plots_and_guards_them(self):
        text, options = hard_sets(LONG // 2)
        done = self.study(self.write("hard.sets", text), *options)
        self.assertEqual(done.returncode, 0, done.stderr)
        one, three = csv.DictReader(self.read("scaling/scaling.csv").splitlines())
        self.assertEqual((one["speed_up"], three["ranks"]), ("1.000", "3"))
        self.assertAlmostEqual(float(three["efficiency"]), float(three["speed_up"]) / 3, delta=0.01)
        for plot in ("scaling", "use"):
            self.assertIn("</svg>", self.read(f"scaling/{plot}.svg"))
        self.assertIn("another study", self.study("hard.sets", "-k", 1).stderr)


if __name__ == "__main__":
    unittest.main()
