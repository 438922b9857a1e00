"""The examples in the language and tactic references, and the example theories."""

import re
import shutil

import pytest
from conftest import ROOT
from transcript import check_transcript


@pytest.fixture
def prover(nabella):
    shutil.copytree(ROOT / "theories" / "examples", nabella.folder, dirs_exist_ok=True)
    return nabella


@pytest.mark.parametrize("page", ["language.md", "tactics.md"])
def test_the_examples_of_a_page_give_the_answers_shown(prover, page):
    text = (ROOT / "doc" / page).read_text()
    script = "".join(re.findall(r"^```abella\n(.*?)^```", text, re.MULTILINE | re.DOTALL))
    assert "%> " in script
    check_transcript(prover, script)


def test_the_kernel_page_names_every_rule_that_is_no_connective():
    header = (ROOT / "src" / "derived" / "rules.h").read_text()
    rules = set(re.findall(r"bool (nb_\w+)\(nb_prover", header))
    named = set(re.findall(r"nb_\w+", (ROOT / "doc" / "kernel.md").read_text()))
    assert {rule.split("_")[1] for rule in rules - named} == {"true", "false", "and", "or",
                                                              "implies"}


@pytest.mark.parametrize("dialect", ["2.0", "2.1"])
@pytest.mark.parametrize("name", ["stlc.thm", "simulation.thm"])
def test_an_example_theory_rests_on_nothing(prover, name, dialect):
    result = prover.run("check", "--dialect", dialect, name)
    assert result.status == 0, result.output + result.complaints
