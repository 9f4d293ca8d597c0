"""One test for each statement. Those that Coq settles pass on their smaller checks without it."""

from pathlib import Path

from verify.testing import paper_tests

test_statement = paper_tests(Path(__file__).parent)
