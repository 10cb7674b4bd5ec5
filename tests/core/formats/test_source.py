import bz2
import gzip
import io
import lzma
import tracemalloc
import zipfile

import pytest

from core import InputError
from core.formats import read, read_problem
from core.formats.tables import workbook as sheets
from core.formats.text import lines, numbers, source
from tests.core.formats.helper import LP, MPS, PISINGER, TABLE, lines_of, numbers_of, typeset

SAMPLES = {
    "orlib": typeset(lines_of("orlib")),
    "sac94": typeset(lines_of("sac94")),
    "pisinger": PISINGER,
    "table": TABLE,
    "lp": LP,
    "mps": MPS,
}
SAVINGS = {
    **{
        encoding: lambda text, encoding=encoding: text.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "tabs": lambda text: text.replace(" ", "\t"),
    "no last line break": str.rstrip,
    "title": lambda text: "My trip\n" + text,
    "comment": lambda text: "# saved on Monday\n" + text,
    "upper case": str.upper,
    "lower case": str.lower,
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("sample", SAMPLES)
def test_a_file_as_people_save_it_gives_the_clean_result(saved, sample, saving):
    clean = read_problem(saved(SAMPLES[sample]))
    problem = read_problem(saved(SAVINGS[saving](SAMPLES[sample])))
    assert numbers_of(problem) == numbers_of(clean)
    assert [name.lower() for name in problem.names] == list(clean.names)


@pytest.mark.parametrize("sample", SAMPLES)
def test_standard_input(saved, monkeypatch, sample):
    data = gzip.compress(SAMPLES[sample].encode())
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert numbers_of(read_problem("-")) == numbers_of(read_problem(saved(SAMPLES[sample])))


def test_a_column_that_the_user_names_settles_the_code_page(saved):
    content = read(saved("Имя,Цена,Вес\nнож,5,2\nкотёл,7,4\n".encode("cp1251")), limits=["Вес=4"])
    assert content.problems[0].names == ("нож", "котёл")
    assert "read as cp1251" in content.notes[0]


def test_a_stray_byte_does_not_spoil_utf8(saved):
    data = TABLE.replace("tent", "éèêàü").encode().replace(b"rope", b"r\xf6pe")
    assert read_problem(saved(data)).names == ("éèêàü", "café", "röpe", "stove")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n", "line 1: the file is empty"),
        (b"1 2\n\x00\x01\x02 3 4 5 6", "line 2: this is not a text file"),
        (gzip.compress(LP.encode())[:-12], "damaged or cut off"),
        (b"PK\x03\x04 and no more", "not a readable .xlsx"),
        (b"\xd0\xcf\x11\xe0", "old or encrypted Excel"),
    ],
)
def test_unreadable_files(saved, data, message):
    with pytest.raises(InputError, match=message):
        read(saved(data))


def test_missing_files_and_folders(tmp_path):
    with pytest.raises(InputError, match="absent: there is no such file"):
        read(tmp_path / "absent")
    with pytest.raises(InputError, match="this is a folder"):
        read(tmp_path)


def test_size_limits_hold_stored_and_unpacked(saved, monkeypatch):
    for module in (source, sheets):
        monkeypatch.setattr(module, "MAX_FILE_BYTES", 10_000)
    large, workbook = b"1 " * 10_000, io.BytesIO()
    with zipfile.ZipFile(workbook, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", large)
    with pytest.raises(InputError, match="too large; the limit"):
        read(saved(large))
    for bomb in (gzip.compress(large), workbook.getvalue()):
        with pytest.raises(InputError, match="too large unpacked"):
            read(saved(bomb))


@pytest.mark.parametrize(
    ("limit", "piece", "message"),
    [
        ("MOST_NUMBERS", b"1 ", "too many numbers"),
        ("MAX_CELLS", b"a\n", "too many lines"),
        ("LONGEST_LINE", b",", "line 1: the line is longer"),
    ],
)
def test_a_packed_file_is_refused_before_it_is_kept(saved, monkeypatch, limit, piece, message):
    monkeypatch.setattr(source, limit, 1 << 20)
    path = saved(gzip.compress(piece * (1 << 20)) * 100)
    tracemalloc.start()
    with pytest.raises(InputError, match=message):
        read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20 << 20


@pytest.mark.parametrize("text", ["", "a", "a\n", "\n\n", "one\n\ntwo three\nfour\n\n\nfive"])
def test_lines_split_in_blocks_are_the_text_split_at_once(monkeypatch, text):
    monkeypatch.setattr(lines, "_BLOCK", 3)
    split, expected = lines.LazyLines(text), text.split("\n")
    assert list(split) == [split[at] for at in range(len(split))] == expected
    assert (split[-1], split[1:4], split[::-1]) == (expected[-1], expected[1:4], expected[::-1])


def test_a_long_line_is_scanned_in_pieces(saved, monkeypatch):
    clean = numbers_of(read_problem(saved(SAMPLES["orlib"])))
    monkeypatch.setattr(numbers, "_PIECE", 3)
    assert numbers_of(read_problem(saved(SAMPLES["orlib"]))) == clean


@pytest.mark.parametrize("text", ["2 1 0\n{} 1\n1 1\n1\n", "Value,Weight,Capacity\n{},1,1\n1,1,\n"])
def test_the_largest_coefficient(saved, text):
    assert read_problem(saved(text.format(2**53))).objective[0] == 2**53
    with pytest.raises(InputError, match="too large"):
        read(saved(text.format(2**53 + 1)))
