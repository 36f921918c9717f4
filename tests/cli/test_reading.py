import shlex

from click.testing import CliRunner

from ocsviz.cli import main
from tests.traces.test_as_people_save import zipped


def test_each_question_names_the_flag_that_answers_it():
    def inspect(*flags):
        data = zipped(**{"run 1.txt": "0 2 4000000 1000\n1 2 6000000 3000000\n", "run 2.txt": "0 1 5 0\n"})
        result = CliRunner().invoke(main, ["inspect", "-", *flags], input=data)
        return result.exit_code, result.output

    status, text = inspect()
    assert (status, "Add --member 'run 1.txt' or --member 'run 2.txt'." in text) == (2, True)
    status, text = inspect("--member", "run 1.txt")
    assert (status, "Add --columns" in text) == (2, True)
    status, text = inspect("--member", "run 1.txt", "--columns", "src,dst,size:bytes,arrival:ns")
    assert (status, "10 MB" in text, "0.001 to 3 ms" in text) == (0, True, True)


def test_using_arrivals_says_when_there_are_none():
    def said(table):
        return CliRunner().invoke(main, ["schedule", "-", "--use-arrivals"], input=table).output

    assert "no arrival times" in said("src,dst,size\n0,1,5\n")
    assert "no arrival times" not in said("src,dst,size,start_time\n0,1,5,2\n")


def inspected(text, flags=""):
    return CliRunner().invoke(main, ["inspect", "-", *shlex.split(flags)], input=text).output


def test_inspect_lists_each_guess_with_a_flag_that_overrules_it():
    text = "coflow,src,dst,size\na,0,2,40\na,1,2,60\nGrand Total,1,4,100\n"
    guess, offer, outcome = inspected(text).splitlines()[-3:]
    assert guess == "Guess:      Line 4, column 'size': left out the row, which is the total of the others."
    assert outcome.strip() == "gives 2 coflows, 3 flows, 200 MB (0→2: 40, 1→2: 60, 1→4: 100)"
    assert "Total size: 200 MB" in inspected(text, offer.partition(": ")[2])


def test_assumptions_add_up_and_are_repeated_in_the_next_offer():
    output = inspected("0,5\n0,0\n", "--assume size=GB --assume rows=dst")
    assert "Total size: 5,000 MB" in output
    assert "Rows are sources: --assume size=GB,rows=src\n" in output
    assert "(0→1: 5,000)" in output


def test_a_question_shows_the_first_flows_of_each_answer_that_works():
    output = inspected("1 4 2 1 5 1 3:8\n")
    assert (
        "--input-format benchmark\n      gives 1 coflow, 2 flows, 8 MB, last arrival at 4 ms (1→3: 4, 5→3: 4)" in output
    )
    assert "benchmark-weighted\n      gives 1 coflow, 1 flow, 8 MB, last arrival at 2 ms (5→3: 8)" in output
    clashing = inspected("a 0 1 5 2\na 0 2 5 3\n")  # the fifth column cannot be a weight
    assert ("Add --columns" in clashing, "Flows:" in clashing) == (True, False)


def test_a_large_file_is_not_read_again_for_each_offer(monkeypatch):
    monkeypatch.setattr("ocsviz.request.alternatives.LARGEST_TRIED", 4)
    output = inspected("0,5\n0,0\n")
    assert ("--assume rows=dst" in output, "gives" in output) == (True, False)


def test_inspect_gives_the_columns_as_they_were_read():
    text = "O,D,Ton\nOslo,Bergen,12\nBergen,Oslo,7\n"
    output = CliRunner().invoke(main, ["inspect", "-", "--columns", "src=O,dst=D,size:GB=Ton"], input=text).output
    assert "--columns src,dst,size:GB\n" in output
