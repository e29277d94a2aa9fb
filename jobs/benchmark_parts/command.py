"""Runs pcover."""

from __future__ import annotations

import subprocess
from dataclasses import dataclass
from pathlib import Path


class Unsuitable(Exception):
    """The case cannot be run: pcover refuses it, or the peers' model lacks one of its options."""


@dataclass
class Pcover:
    binary: str
    scratch: Path

    def run(self, *words: str, timeout: float | None = None) -> subprocess.CompletedProcess[str]:
        done = subprocess.run(
            [self.binary, *words],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=timeout,
            check=False,
        )
        if done.returncode:
            lines = done.stderr.strip().splitlines()
            raise Unsuitable(lines[-1] if lines else f"exit code {done.returncode}")
        return done
