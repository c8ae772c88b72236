import io
import logging
import re

import pytest
from hypothesis import given

import xortrans
from tests.core.test_reading import SAVED
from tests.support.chance import chances
from tests.support.problems import conclusions, random_problem, total
from xortrans import Formula, limits
from xortrans.api.inputs import as_formula_or_problem, read_problem
from xortrans.errors import LimitError, XortransError
from xortrans.grammars import opb
from xortrans.problem import Inequality, Objective
from xortrans.writers.opb import write_opb

CLEAN = """\
* #variable= 3 #constraint= 3
* c a comment
max: +2 x1 -3 ~x2 ;
+1 x1 -2 x2 +3 ~x3 >= -1 ;
+1 x1 +1 x3 <= 1 ;
+1 x2 +1 x3 = 1 ;
"""
INEQUALITIES = [
    Inequality(((1, 1), (2, -2), (3, -3)), 1),
    Inequality(((1, -1), (1, -3)), 1),
    Inequality(((1, 2), (1, 3)), 1),
    Inequality(((1, -2), (1, -3)), 1),
]
OBJECTIVE = Objective(((2, -1), (3, -2)), -2, negated=True)
SPELLED = {
    "no header": lambda text: text.partition("comment\n")[2],
    "newer header": lambda text: text.replace("= 3\n", "= 3 #equal= 1 intsize= 3\n"),
    "no plus": lambda text: text.replace("+", ""),
    "tight": lambda text: text.replace(" ;", ";").replace(">= ", ">=").replace(": ", ":"),
    "labels": lambda text: text.replace("\n+1 x1 +", "\n@first +1 x1 +"),
    "comments after": lambda text: text.replace(";", "; * why"),
    "open objective": lambda text: text.replace("~x2 ;", "~x2"),
    "objective last": lambda text: "\n".join(sorted(text.splitlines(), key=lambda x: "max" in x)),
    "MiniSat+": lambda text: re.sub(r"(\d) (~?x)", r"\1*\2", text),
    "MiniSat+, tight": lambda text: re.sub(r"(\d) (~?x\d) ", r"\1*\2", text),
    "Sat4j": lambda text: re.sub(r"([-+])(\d)", r"\1 \2", text),
    "row names": lambda text: text.replace("\n+", "\nR1: +"),
    "row names with c": lambda text: text.partition("comment\n")[2].replace("\n+", "\nc[1]: +"),
    "strict": lambda text: text.replace(">= -1", "> -2").replace("<= 1", "< 2"),
    "c comments": lambda text: "c one\nc\n" * 30_000 + text.replace("* c a", "c a"),
    "# comments": lambda text: text.replace("*", "#"),
    "two semicolons": lambda text: text.replace(";", ";; ;"),
    "several lines": lambda text: text.replace(" +3", "\n+3").replace(" <=", "\n<="),
}


def content(problem):
    return problem.inequalities, problem.objective, problem.variables


@pytest.mark.parametrize("saved", SAVED)
def test_a_file_as_people_save_it(write, saved):
    problem = read_problem(write("f", SAVED[saved](CLEAN)))
    assert content(problem) == (INEQUALITIES, OBJECTIVE, 3)
    assert xortrans.prove("f", check=True).objective == 2


@pytest.mark.parametrize("spelled", SPELLED)
def test_other_spellings(write, spelled):
    assert content(read_problem(write("f", SPELLED[spelled](CLEAN)))) == (
        INEQUALITIES,
        OBJECTIVE,
        3,
    )


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("@one +1 x1 +1 x2 = 1 ;", "f:1: VeriPB cannot read a label on an equality"),
        ("@at-least -1 x1 >= 0 ;", "f:1: VeriPB cannot read `-` in a label"),
        ("Min: +1 x1 ;", "f:1: VeriPB cannot read capitals"),
        ("+1 x1\n>= 1 ;", "f:1: VeriPB cannot read a constraint that is not on one line"),
        ("+1*x1 >= +1;", "f:1: VeriPB cannot read `*` in a term; `xortrans prove --write-opb"),
        ("+ 1 v1 >= 1;", "f:1: VeriPB cannot read a blank after a sign"),
        ("R1: +1 x1 >= 1;", "f:1: VeriPB cannot read a label such as `R1:`"),
        ("+1 x1 > 0;", "f:1: VeriPB cannot read `<` or `>`"),
        (
            "+1 a +1 a_ >= 2;",
            "f: VeriPB cannot read a name of one letter, so the proof calls `a` `a__`",
        ),
        ("c by hand", "f:1: VeriPB cannot read a comment that starts with `c`"),
        ("# by hand", "f:1: VeriPB cannot read a comment that starts with `#`"),
        ("* c\r+1 ~x3 >= 1 ;", "f:1: a carriage return alone ends this line, so VeriPB may read"),
        ("* c\r\n+1 ~x3 >= 1 ;\r", ""),
        ("\ufeff* c", "f:1: this line is not plain UTF-8"),
        ("max: +1 x1 ;\n@one -1 x1 <= 0 ;", ""),
    ],
)
def test_a_spelling_beyond_veripb_gets_a_warning_and_is_checked(write, caplog, text, warning):
    assert xortrans.prove(write("f", text + "\n@two +1 x3 >= 1 ;"), check=True).summary.checker
    assert len(caplog.records) == bool(warning) and warning in caplog.text


@given(chances)
def test_a_problem_keeps_its_meaning_when_read_and_written(chance):
    drawn, stream = random_problem(chance, (1, 5, 10**30)), io.BytesIO()
    problem = opb.read_opb(enumerate(drawn.text().splitlines(), 1), "")
    write_opb(problem, stream)
    again = opb.read_opb(enumerate(stream.getvalue().decode().splitlines(), 1), "")
    assert content(again) == content(problem)
    for true in drawn.assignments():
        assert all(inequality.holds(true) for inequality in problem.inequalities) == drawn.holds(
            true
        )
        if drawn.sense:
            sign = -1 if drawn.sense == "max" else 1
            assert problem.objective.value(true) == sign * total(drawn.objective, true)


def test_names_keep_their_case_and_reach_the_proof(write):
    text = "min: +1 ab +2 AB +4 y[1] +8 x0 +16 x2 ;\n+1 ab +1 AB +1 y[1] +1 x0 +1 x2 >= 3 ;\n"
    answer = xortrans.prove(write("f.opb", text), stream := io.BytesIO())
    assert {answer.names[x] for x in answer.model if x > 0} == {"ab", "AB", "y[1]"}
    assert conclusions("f.opb", stream.getvalue()) == {"7 <= objective <= 7"}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("+1 x1 x2 >= 1 ;", "products of variables are not supported, but found `x1 x2`"),
        ("+1 x1 * ~x2 >= 1 ;", "products"),
        ("min: +1 x1 ~x2;", "products of variables are not supported, but found `x1 ~x2`"),
        ("soft: 6 ;", "soft constraints"),
        ("[2] +1 x1 >= 1 ;", "soft constraints"),
        ("preserved: x1 ;", "`preserved:` is not supported"),
        ("x1 ==> +1 x2 >= 1 ;", "implications"),
        ("+1*x1*x2 >= 1 ;", "products of variables are not supported, but found `x1*x2`"),
        ("+1.5 x1 >= 1 ;", "the fraction `+1.5`"),
        ("+1 x1 >= 2.0 ;", "the fraction `2.0`"),
        ("+1.5x1 >= 1 ;", "the fraction `+1.5`"),
        ("+1e3 x1 >= 1 ;", "in plain digits, but found `+1e3`"),
        ("+1 x1 >=1e+20;", "in plain digits, but found `1e+20`"),
        ("min: -2.5E-05 x1 ;", "in plain digits, but found `-2.5E-05`"),
        ("+1 x1 +1,000 x2 >= 1 ;", "in plain digits, but found `+1,000`"),
        ("+1_000 x1 >= 1 ;", "in plain digits, but found `+1_000`"),
        ("+1 x.1 >= 1 ;", "name cannot have `.`, but found `x.1`"),
        ("+1 ~y(1) >= 1 ;", "name cannot have `(`, but found `y(1)`"),
        ("+1 y[1,2] >= 1 ;", "name cannot have `,`, but found `y[1,2]`"),
        ("min : +1 x1 ;", "expected `min:`, but found `min :`"),
        ("Maximize: +1 x1 ;", "expected `max:`, but found `Maximize:`"),
        ("x1 + x2 >= 1 ;", "expected a coefficient before `x1"),
        ("+1 x1 <> 0 ;", "but found `<>`"),
        ("+1 x1 => 1 ;", "but found `=>`"),
        ("+1 x1 == 1 ;", "but found `==`"),
        ("+1 x1 ≥ 1 ;", "`≥`, which is not ASCII"),
        ("\u22121 x1 >= 0 ;", "`\u2212`, which is not ASCII"),
        ("+1 x1 +1e3 >= 1 ;", "`1e3` could be a number or a term"),
        ("+1 x1+1E3>=1;", "`1E3` could be a number or a term"),
        ("+1e+3 x1 >= 1 ;", "`1e+3` could be a number or a term"),
        ("+1 x1 +1_000 >= 1 ;", "`1_000` could be a number or a term"),
        ("min: +1 x1 +1e3 ;", "`1e3` could be a number or a term"),
        ("+1 x1 >= 1 ;; +1 ~x1 >= 1 ;", "VeriPB would ignore `+1 ~x1 >= 1 ;`"),
        ("+1 x1-1 x2 >= 1 ;", "needs a blank before it"),
        ("+1 x1 >= 1\n+1 x2 >= 1 ;", "is a `;` missing?"),
        ("+1 x1 >= ;", "expected a number"),
        ("+1 x1 >= 1", "is the file cut off?"),
        ("+1 x1 >= 1 ; +1 x2 >= 1 ;", "give it a line of its own"),
    ],
)
@pytest.mark.parametrize("before", ["", "* a comment\n+1 x1 >= 0 ;\n"])
def test_an_error_has_its_line_and_cause(write, before, line, cause):
    with pytest.raises(XortransError) as caught:
        read_problem(write("f", f"{before}{line}\n"))
    assert (caught.value.source, caught.value.line) == ("f", 3 if before else 1)
    assert cause in caught.value.cause


def test_constraints_whose_labels_start_with_c_are_no_comments(write):
    assert len(read_problem(write("f", "c1: +1 x1 >= 1;\nc: +1 ~x1 >= 1;")).inequalities) == 2
    problem = read_problem(write("f", "+1 a +2\nc +3 b >= 1;"))
    assert list(map(problem.given_name, problem.used_variables())) == ["a", "c", "b"]


def test_a_label_names_its_first_inequality(write):
    text = "@a +1 x1 = 1 ;\n+1 x2 >= 1 ;\n@b +1 x3 <= 1 ;\n"
    assert read_problem(write("f", text)).labels == {"@a": 1, "@b": 4}


def test_a_second_objective_is_refused(write):
    with pytest.raises(XortransError, match="f:2: a second objective"):
        read_problem(write("f", "min: +1 x1 ;\nmax: +1 x1 ;\n"))


@pytest.mark.parametrize("line", ["c x1 >= 1 ;", "1 2 0 c a = 1;", "x1 2 0", "p cnf 1 0", "0"])
def test_dimacs_is_not_taken_for_opb(write, line):
    assert isinstance(as_formula_or_problem(write("f", f"{line}\n")), Formula)


def test_a_file_with_fewer_constraints_than_its_header_gets_a_warning(write, caplog):
    with caplog.at_level(logging.WARNING):
        read_problem(write("f", CLEAN.rpartition("+1 x2")[0]))
    assert "states 3 constraints, but there are 2" in caplog.text


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("* nothing was exported", "no header and no constraint"),
        ("* #variable= 0 #constraint= 0", ""),
        (CLEAN.replace("~x3", "~X3"), "states 3 variables, but there are 4"),
        (CLEAN.replace("x3", "x30"), ""),
        ("min: +1 x1 +1 e3 +2x2 ;", ""),
    ],
)
def test_what_is_likely_a_slip_gets_a_warning(write, caplog, text, warning):
    read_problem(write("f", text))
    assert len(caplog.records) == bool(warning) and warning in caplog.text


def test_a_number_may_have_a_thousand_digits(write):
    most = 10**limits.MAX_DIGITS - 1
    answer = xortrans.prove(
        write("f", f"min: +{most} x1 +1 x2 ;\n+{most} x1 +1 x2 >= 2 ;\n"), check=True
    )
    assert answer.objective == most
    for text in (f"+{most + 1} x1 >= 1 ;", f"+1 x1 >= -{most + 1} ;"):
        with pytest.raises(LimitError, match="f:1: a number is past the limit of 1,000 digits"):
            read_problem(write("f", text))


@pytest.mark.parametrize(
    ("limit", "value", "text", "cause"),
    [
        ("MAX_WIDTH", 2, "+1 x1 +1 x2 +1 x3 >= 1 ;", "wider than the limit of 2"),
        ("MAX_LINE_LENGTH", 20, "+1 x1\n" * 9 + ">= 1 ;", "longer than the limit of 20"),
        ("MAX_VARIABLE", 5, "+1 x5 +1 other >= 1 ;", "needs variables above 5"),
        ("MAX_VARIABLE", 5, "* #variable= 6 #constraint= 0", "must number 0 to 5"),
    ],
)
def test_limits(write, monkeypatch, limit, value, text, cause):
    monkeypatch.setattr(opb, limit, value)
    with pytest.raises(XortransError, match=cause):
        read_problem(write("f", text))
