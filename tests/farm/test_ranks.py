"""The farm under mpirun: the C programs beside this file, and pcover itself."""

import os
import subprocess
import unittest
from pathlib import Path
from unittest import mock

from harness import PCOVER, ROOT, Case, command

TOOLS = Path(os.environ.get("PCOVER_TOOLS", ROOT / "build" / "tests"))
SAMPLE = ROOT / "inputs" / "planar.gr"


class Tools(unittest.TestCase):
    def run_tool(self, name, *arguments, ranks):
        words = [str(TOOLS / name) if w == PCOVER else w for w in command(*arguments, ranks=ranks)]
        done = subprocess.run(words, capture_output=True, text=True, timeout=200, check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout.split()

    def test_work_is_shared_stopped_and_never_lost(self):
        for ranks in (2, 5):
            with self.subTest(ranks=ranks):
                passed = self.run_tool("tool_toy_farm", ranks=ranks)
                self.assertIn("a_yes_stops_every_rank", passed)

    def test_tasks_are_run_once_halted_and_failed_cleanly(self):
        for ranks in (1, 2, 4):
            with self.subTest(ranks=ranks):
                self.assertEqual(len(self.run_tool("tool_tasks", ranks=ranks)), 10)

    def test_sharing_needs_no_one_sided_component(self):
        with mock.patch.dict(os.environ, OMPI_MCA_osc="^sm"):
            self.assertIn("workers_get_the_graph", self.run_tool("tool_tasks", ranks=2))

    def test_no_run_hangs_under_random_delays(self):
        runs = int(os.environ.get("PCOVER_DELAYED_RUNS", "20"))
        self.assertEqual(self.run_tool("tool_delayed_toy", runs, ranks=5), ["ended"])
        self.run_tool("tool_real_farm", runs, ranks=4)

    def test_every_method_agrees_with_brute_force(self):
        for ranks in (1, 2, 3, 8):
            with self.subTest(ranks=ranks):
                passed = self.run_tool("tool_real_farm", ranks=ranks)
                self.assertEqual(passed, ["every_method_is_right", "weighs_balls"])

    def test_tiny_regions_agree_with_brute_force(self):
        cases = 200 * int(os.environ.get("PCOVER_MORE_SEEDS", "1"))
        for ranks in (3, 6):
            self.run_tool("tool_region_farm", cases, ranks=ranks)

    def test_ranks_that_share_a_core_count_once(self):
        self.assertEqual(self.run_tool("tool_cores", ranks=3), ["counted"])

    def test_a_failed_allocation_on_any_rank_is_a_clean_error(self):
        passed = self.run_tool("tool_toy_farm", "allocations", ranks=3)
        self.assertEqual(passed, ["lose_allocations"])


class Launchers(Case):
    def copy(self, number, code, **more):
        env = {"SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": str(number), **more}
        return self.pcover("solve", SAMPLE, "-k", 3, env=env, code=code)

    def test_independent_copies_are_explained_once(self):
        self.assertIn("4 independent copies", self.copy(0, code=2).stderr)
        other = self.copy(1, code=0)
        self.assertEqual(other.stdout + other.stderr, "")

    def test_copies_may_be_meant(self):
        self.assertIn("optimal", self.copy(1, code=0, PCOVER_MPI="0").stdout)

    def test_a_batch_script_is_no_launcher(self):
        result = self.solve(SAMPLE, "-k", 3, env={"SLURM_NTASKS": "4", "SLURM_PROCID": "0"})
        self.assertEqual(result["ranks"], 1)


if __name__ == "__main__":
    unittest.main()
