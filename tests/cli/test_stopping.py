"""Limits and signals end a run with a result, wherever they find it."""

import json
import os
import signal
import subprocess
import unittest

from harness import Case, command

# Plain implicit branching would need years for this.
ENDLESS = ["torus.gr", "-k", 900, "-r", 2, "--method", "implicit"]
SIGNALS = [signal.SIGUSR1, signal.SIGTERM, signal.SIGINT]


class Stopping(Case):
    def start(self, *arguments, ranks=0):
        process = subprocess.Popen(
            command("solve", *arguments, "--json", ranks=ranks),
            cwd=self.folder,
            text=True,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
        self.addCleanup(process.communicate)
        self.addCleanup(process.terminate)
        return process

    def limit_result(self, process):
        output, errors = process.communicate(timeout=120)
        self.assertEqual(process.returncode, 0, errors)
        result = json.loads(output)
        self.assertEqual(result["status"], "limit")
        return result

    def make_torus(self):
        self.pcover("generate", "torus", "-n", 10000, "-o", "torus.gr")

    def test_time_limit_gives_a_set_and_a_bound(self):
        self.make_torus()
        for seconds in (0, 0.2):
            result = self.solve(*ENDLESS, "--time-limit", seconds, "-o", "r.json")
            self.assertEqual(result["status"], "limit")
            self.assertLess(result["objective"], result["bound"])
            self.pcover("check", "torus.gr", "-r", 2, "--centers", "r.json")
        self.assertGreater(result["objective"], 0)

    def test_signal_after_the_progress_table_has_begun(self):
        self.make_torus()
        runs = [(self.start(*ENDLESS), number) for number in SIGNALS]
        runs.append((self.start(*ENDLESS, ranks=2), signal.SIGUSR1))
        for process, number in runs:
            header, row = process.stderr.readline(), process.stderr.readline()
            self.assertEqual(header.split(), "time best bound gap nodes busy ranks".split())
            process.send_signal(number)
            self.assertGreaterEqual(self.limit_result(process)["objective"], int(row.split()[1]))

    def stalled_reading(self, *options):
        """Opening the pipe returns once pcover is reading it, and so has its handlers."""
        pipe = self.folder / "pipe.gr"
        pipe.unlink(missing_ok=True)
        os.mkfifo(pipe)
        process = self.start("pipe.gr", *options)
        writer = os.open(pipe, os.O_WRONLY)
        self.addCleanup(os.close, writer)
        os.write(writer, b"p ds 9 8\n1 2\n")
        return process

    def test_signal_while_reading(self):
        self.write("kept.sol", "old")
        for number in SIGNALS:
            process = self.stalled_reading("-k", 2, "-o", "kept.sol", "-o", "r.json")
            process.send_signal(number)
            result = self.limit_result(process)
            self.assertEqual((result["centers"], result["total"]), ([], None))
            self.assertEqual(json.loads(self.read("r.json")), result)
            self.assertEqual(self.read("kept.sol"), "old")

    def test_time_limit_while_reading(self):
        result = self.limit_result(self.stalled_reading("-t", "50%", "--time-limit", 0.1))
        self.assertEqual((result["objective"], result["bound"]), (None, 0))


if __name__ == "__main__":
    unittest.main()
