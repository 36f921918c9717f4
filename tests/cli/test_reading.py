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
