"""Linear programs: HiGHS proposes in floating point, and only sums of integers are believed."""
