"""A row is proved only if Coq accepts a proof of that very statement, from the listed axioms."""

import os
import re
import shutil
import subprocess

import pytest

from mechanisms import InputError
from tests.conftest import NEEDS_COQ, ROOT
from verify.bundle.contents import bundle_files
from verify.bundle.folder import write_bundle
from verify.checking.formal import CoqOptions
from verify.checking.loading import load_paper
from verify.checking.paper import Paper
from verify.checking.report import check_paper
from verify.claims.statements import Statement
from verify.coq.sources import Sources, without_comments

START = "From Paper Require Import Statements.\n"
GOOD = START + "Theorem easy_holds : easy.\nProof. intros P. apply Classical_Prop.classic. Qed."
STATED = """From Coq Require Classical_Prop.
Definition easy : Prop := forall P : Prop, P \\/ ~ P.
Definition wrong : Prop := 0 = 1.
"""
PROOF = "Theorem wrong_holds : wrong.\nProof. "
NOT_PROOFS = {
    "admitted lemma": (
        f"Lemma gap : False. Admitted.\n{PROOF}destruct gap. Qed.",
        "the proof assumes Other.gap",
    ),
    "new axiom": (f"Axiom given : wrong.\n{PROOF}exact given. Qed.", "assumes Other.given"),
    "namesake of an axiom": (
        "Module Classical_Prop. Axiom classic : wrong. End Classical_Prop.\n"
        f"{PROOF}exact Classical_Prop.classic. Qed.",
        "axioms have the standard library's names|assumes .*classic",
    ),
    "no guard": (
        "Unset Guard Checking.\nFixpoint loop (n : nat) : wrong := loop n.\n"
        f"{PROOF}exact (loop 0). Qed.",
        "assumes .*Other.loop",
    ),
    "something else": (
        f"Definition wrong := True.\n{PROOF}exact I. Qed.",
        "is not a proof of the statement",
    ),
    "compile error": (f"{PROOF}reflexivity. Qed.", 'refused coq/Other.v: File ".*", line 3'),
    "no proof": (f"(* \n{PROOF} *)", "no file has the theorem wrong_holds"),
}


def checked(folder, other, only=None, **options):
    for name, text in {"Statements": STATED, "Easy": GOOD, "Other": START + other}.items():
        (folder / f"{name}.v").write_text(text)
    statements = [Statement(name, name, "words", coq=name) for name in ("easy", "wrong")]
    paper = Paper("", "", statements, Sources.of(folder))
    return check_paper(paper, paper.select(only), coq=CoqOptions(**options))


def recheck(report, folder):
    write_bundle(folder, bundle_files(report))
    command = ["sh", folder / "coq" / "recheck.sh"]
    return subprocess.run(command, capture_output=True, text=True, check=False)


@NEEDS_COQ
@pytest.mark.parametrize("kind", NOT_PROOFS)
def test_what_is_no_proof_fails_and_spares_the_rest(tmp_path, kind):
    source, reason = NOT_PROOFS[kind]
    report = checked(tmp_path, source)
    good, bad = (row.evidence for row in report.rows)
    assert (good.verdict, bad.verdict) == ("proved", "undecided")
    assert re.search(reason, bad.detail)
    assert [entry.standing for entry in report.entries] == ["whole", "open"]
    if kind in ("admitted lemma", "namesake of an axiom", "something else"):
        assert recheck(report, tmp_path / "bundle").returncode == 1


@NEEDS_COQ
def test_only_what_is_needed_is_compiled_and_bundled(tmp_path):
    report = checked(tmp_path, f"{PROOF}do 99999999 do 99999999 idtac. Qed.", only=["easy"])
    assert [row.evidence.verdict for row in report.rows] == ["proved"]
    ran = recheck(report, tmp_path / "bundle")
    assert ran.returncode == 0
    assert re.findall("coqc (.*)", ran.stdout) == ["Paper/Statements.v", "Paper/Easy.v", "Audit.v"]


@NEEDS_COQ
def test_a_time_out_is_undecided(tmp_path):
    endless = f"{PROOF}do 99999999 do 99999999 idtac. Qed."
    (row,) = checked(tmp_path, endless, only=["wrong"], time_limit=2).rows
    assert (row.evidence.verdict, row.evidence.detail[:12]) == ("undecided", "time ran out")


@pytest.mark.parametrize(
    ("script", "reason"),
    [
        (
            'test "$1" = --version && echo version 7.3 || exit 1',
            "written for Coq 8.16, and this is Coq 7.3",
        ),
        ("echo version 8.16.1", "did not list the proof's assumptions"),
    ],
)
def test_another_coqc_is_named_and_proves_nothing(cli, write, monkeypatch, script, reason):
    program = write(f"#!/bin/sh\n{script}\n", "coqc")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", f"{program.parent}{os.pathsep}{os.environ['PATH']}")
    ran = cli("paper", "--only", "lemma-5.4", "--json")
    assert (ran.code, ran.json["statements"][0]["standing"]) == (3, "part")
    assert reason in ran.json["claims"][-1]["detail"]


@pytest.mark.parametrize(
    ("flags", "advice"), [([], "install Coq 8.16"), (["--no-coq"], "leave out")]
)
def test_without_coq_those_rows_are_unchecked_and_the_run_passes(cli, monkeypatch, flags, advice):
    monkeypatch.setattr(shutil, "which", lambda _: "coqc" if flags else None)
    ran = cli("paper", "--only", "lemma-5.4", "--checks", *flags)
    assert ran.code == 0
    assert re.search(r"^lemma-5.4 +part .*^lemma-5.4 +unchecked", ran.out, re.S | re.M)
    assert f"To check the proofs for all sizes too, {advice}" in ran.out


def test_a_formal_statement_must_exist(tmp_path):
    (tmp_path / "Statements.v").write_text("(*\nDefinition it : Prop := True. *)")
    with pytest.raises(InputError, match=r"a: Statements\.v does not define it"):
        Paper("", "", [Statement("a", "", "", coq="it")], Sources.of(tmp_path))


@pytest.mark.parametrize(
    "hiding",
    [
        "Module Draft.\nDefinition it : Prop := 1 = 2.\nEnd Draft.",
        "From Paper Require Import Unseen.",
        "Require Import Paper.Unseen.",
        'Notation "x = y" := True.',
    ],
)
def test_a_statement_cannot_mean_something_that_is_not_shown(tmp_path, hiding):
    (tmp_path / "Statements.v").write_text(f"{hiding}\nDefinition it : Prop := True.")
    with pytest.raises(InputError, match=r"Statements\.v: it m"):
        Sources.of(tmp_path)


def test_a_statement_is_not_taken_for_its_namesake(tmp_path):
    (tmp_path / "Statements.v").write_text("Definition it' := 1 = 2.\nDefinition it := 1.5 = 1.5.")
    assert Sources.of(tmp_path).statement("it") == "Definition it := 1.5 = 1.5."


def test_no_source_assumes_anything_and_the_two_files_to_judge_prove_nothing():
    for path in (ROOT / "verify").rglob("*.v"):
        words = set(re.findall(r"\w+", without_comments(path.read_text("utf-8"))))
        assert not words & {"Admitted", "admit", "Axiom", "Parameter", "Conjecture", "Unset"}, path
        if path.stem in ("Definitions", "Statements"):
            assert not words & {"Proof", "Notation", "Coercion", "Ltac"}, path


def test_every_source_serves_a_statement():
    paper = load_paper()
    proofs = [paper.sources.proof_of(s.coq) for s in paper.statements if s.coq]
    assert set(paper.sources.needed_for(proofs)) == set(paper.sources.texts)
