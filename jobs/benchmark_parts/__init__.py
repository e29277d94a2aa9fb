"""The parts of jobs/benchmark."""
