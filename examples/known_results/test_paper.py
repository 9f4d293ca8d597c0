"""With pytest: one test for each statement."""

from pathlib import Path

from verify.testing import paper_tests

test_statement = paper_tests(Path(__file__).parent)
