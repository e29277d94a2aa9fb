"""Under mpirun only rank 0 reads and prints, and no rank is left waiting."""

import unittest

from harness import Case
from samples import path


class Ranks(Case):
    def test_one_result_from_standard_input(self):
        result = self.solve("-", "-k", 3, ranks=3, stdin=path(10))
        self.assertEqual((result["covered"], result["ranks"]), (9, 3))
        self.assertEqual(len(result["stats"]["subproblems_by_rank"]), 3)

    def test_bad_input_is_printed_once(self):
        self.write("bad.gr", "p ds 3 2\n1 2\n2 9\n")
        done = self.pcover("solve", "bad.gr", "-k", 1, ranks=3, code=1)
        self.assertRegex(done.stderr, r"^bad.gr:3: .*\n$")

    def test_bad_usage_is_printed_once(self):
        done = self.pcover("solve", "x.gr", "--jsno", ranks=2, code=2)
        self.assertEqual(done.stderr, "pcover: unknown option --jsno; did you mean --json?\n")

    def test_other_commands_run_once(self):
        self.write("path.gr", path(10))
        self.assertEqual(self.pcover("info", "path.gr", ranks=2).stdout.count("vertices"), 1)

    def test_alone_mpi_is_never_started(self):
        self.write("path.gr", path(10))
        broken = {"OMPI_MCA_pml": "absent"}  # MPI_Init would abort
        self.assertEqual(self.solve("path.gr", "-k", 1, env=broken)["ranks"], 1)


if __name__ == "__main__":
    unittest.main()
