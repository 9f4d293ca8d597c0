"""Prints cvc5's answer to each query in an SMT-LIB file. A script, so that a hang can be killed."""

import re
import sys
from pathlib import Path

import cvc5


def answer(script):
    solver = cvc5.Solver(cvc5.TermManager())
    parser = cvc5.InputParser(solver)
    unlabelled = re.sub(r"\(set-info :status \w+\)", "", script)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, unlabelled, "query")
    printed = ""
    while not (command := parser.nextCommand()).isNull():
        printed += command.invoke(solver, parser.getSymbolManager())
    return printed.strip()


if __name__ == "__main__":
    for query in Path(sys.argv[1]).read_text(encoding="utf-8").split("(reset)\n"):
        print(answer(query), flush=True)
