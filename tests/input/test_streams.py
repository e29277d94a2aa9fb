"""Inputs that are large, endless or piped, through the command line."""

import gzip
import json
import os
import resource
import subprocess
import unittest

from harness import SANITIZED, Case, command

PATH = "p ds 4 2\n1 2\n2 3\n"


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


class Streams(Case):
    def info(self, *arguments, **how):
        return json.loads(self.pcover("info", *arguments, "--json", **how).stdout)

    def assert_refused_within_a_gigabyte(self, name, cause):
        done = subprocess.run(
            command("solve", name, "-k", 1),
            cwd=self.folder,
            capture_output=True,
            encoding="utf-8",
            preexec_fn=None if SANITIZED else cap_memory,
            check=False,
        )
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertIn(cause, done.stderr)

    def test_standard_input_is_detected_by_content(self):
        self.assertEqual(self.info("-", stdin="4 2\n2\n1 3\n2\n\n")["format"], "metis")
        self.assertIn("stdin:2:", self.pcover("info", "-", stdin="p ds 1 1\n1 2\n", code=1).stderr)

    def test_gzip_arrives_a_byte_at_a_time(self):
        with subprocess.Popen(
            command("solve", "-", "-k", 1, "--json"), stdin=subprocess.PIPE, stdout=subprocess.PIPE
        ) as process:
            for byte in gzip.compress(PATH.encode("utf-16")):
                os.write(process.stdin.fileno(), bytes([byte]))
            self.assertEqual(json.loads(process.communicate()[0])["centers"], ["2"])

    def test_a_silent_pipe_meets_the_time_limit(self):
        os.mkfifo(self.folder / "silent")
        words = command("solve", "silent", "-k", 1, "--time-limit", 0.1)
        done = subprocess.run(words, cwd=self.folder, capture_output=True, timeout=60, check=False)
        self.assertIn(b"limit", done.stdout + done.stderr)

    def test_characters_and_line_ends_span_buffers(self):
        rows = [f"é{i}€😀 é{i + 1}€😀" for i in range(20000)]
        for encoding, ending in (("utf-8", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")):
            text = ending.join([*rows, "alone"])
            name = self.write("names.edges", text.encode(encoding))
            self.assertIn("names.edges:20001:", self.pcover("info", name, code=1).stderr)
            self.write(name, ending.join(rows).encode(encoding))
            self.assertEqual(self.info(name)["vertices"], 20001)

    def test_a_line_longer_than_the_buffer(self):
        leaves = 100000
        hub = " ".join(map(str, range(2, leaves + 2)))
        name = self.write("star", f"{leaves + 1} {leaves}\r\n{hub}\r\n" + "1\r\n" * leaves)
        self.assertEqual(self.solve(name, "-k", 1)["objective"], leaves + 1)

    def test_a_gzip_bomb(self):
        name = self.write("bomb.gz", gzip.compress(b"c" + b" " * (1 << 20) + b"\n") * 1000)
        self.assert_refused_within_a_gigabyte(name, "grows more than 100-fold")

    @unittest.skipIf(SANITIZED, "it takes too long there")
    def test_a_line_without_end(self):
        with (self.folder / "endless").open("wb") as file:
            for _ in range(258):
                file.write(b"7" * (1 << 20))
        self.assert_refused_within_a_gigabyte("endless", "endless:1: the line is longer than 256")

    def test_a_name_without_end(self):
        name = self.write("long.edges", "a " + "b" * 1001)
        self.assert_refused_within_a_gigabyte(name, "longer than 1000 bytes")

    def test_headers_that_promise_too_much(self):
        many = 1000000000
        for name, text in {
            "a.gr": f"p ds {many} {2 * many}\n1 2\n",
            "a.graph": f"{many} {many} 10\n5 2\n",
            "a.mtx": f"%%MatrixMarket matrix coordinate pattern general\n{many} {many} {many}\n",
            "a.hgr": f"p hs {many} {many}\n{many}\n",
            "b.hgr": f"{many} {many} 11\n1 {many}\n",
            "a.scp": f"{many} {many}\n1 1\n",
        }.items():
            self.assert_refused_within_a_gigabyte(self.write(name, text), "is it cut off?")


if __name__ == "__main__":
    unittest.main()
