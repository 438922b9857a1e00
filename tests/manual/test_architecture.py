"""The rules of doc/architecture.md that neither the compiler nor the linker enforces."""

import re
from collections import defaultdict

from conftest import ROOT

COMMENT_OR_INCLUDE = re.compile(r'/\*.*?\*/|^#include "[^\n]*', re.DOTALL | re.MULTILINE)


def sources(*but):
    """The code of each C file in src, outside those folders."""
    for path in sorted((ROOT / "src").rglob("*.[ch]")):
        name = path.relative_to(ROOT / "src")
        if name.parts[0] not in but:
            yield str(name), COMMENT_OR_INCLUDE.sub("", path.read_text())


def matches(pattern, *but):
    return [(name, found) for name, code in sources(*but) for found in re.findall(pattern, code)]


def test_only_the_syntax_touches_a_lexer():
    # Whoever has one must name its type, or a member that holds one.
    lexer = r"\w*lexer\w*"
    assert matches(lexer)
    assert matches(lexer, "syntax") == []


def test_no_message_is_matched_as_text():
    comparison = r"\b(?:strstr|strn?(?:case)?cmp|memcmp|sscanf)\("
    message = r'(?:\bmessage\b|"(?:Proof|Error|Warning|Syntax error|Typing error)\b)'
    assert matches(comparison + r"(?:[^();]|\([^()]*\))*" + message) == []


def test_only_the_os_folder_tests_for_a_system():
    system = r"__APPLE__|__linux__|__GLIBC__|_WIN32|__FreeBSD__|/proc/"
    assert matches(system)
    assert matches(system, "os") == []


def test_no_name_stands_for_two_types():
    definition = r"(?:struct|union|enum) (nb\w+) \{|typedef NB_VECTOR\(.*\) (nb\w+);"
    places = defaultdict(list)
    for name, (tag, vector) in matches(definition, "verifier"):
        places[tag or vector].append(name)
    assert places["nb_session"] == ["session/session.h"]
    assert {name: files for name, files in places.items() if len(files) > 1} == {}


def test_the_kernel_is_small_and_keeps_its_insides_to_itself():
    files = (ROOT / "src" / "kernel").iterdir()
    assert sum(path.read_text().count("\n") for path in files) < 5000
    private = re.compile(r'#include "kernel/(?:step|theory_private)\.h"')
    assert {path.relative_to(ROOT / "src").parts[0] for path in (ROOT / "src").rglob("*.[ch]")
            if private.search(path.read_text())} == {"kernel"}
