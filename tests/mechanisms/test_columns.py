"""What each column is taken for, what is said about it, and where advice leads."""

import datetime
import io
import json
import re
import shlex
import zipfile
from fractions import Fraction

import openpyxl
import pytest

from mechanisms import InputError, read_instance

COSTS = [[3, 1, 2], [1, 2, 2], [4, 4, 1]]
AGENTS, CHORES = ("Ida", "Ole", "Uma"), ("wash", "cook", "shop")
COLUMNS = {
    **dict(zip(CHORES, zip(*COSTS))),
    "Name": AGENTS,
    "Nimi": AGENTS,
    "Timestamp": [f"2026/02/0{day} 8:05:10 PM CET" for day in (1, 2, 3)],
    "Aika": ["1.2.2026 8:05", "1.2.2026 9:00", "2.2.2026 0:00"],
    "Sent": ["Feb 1 2026 8:05 AM"] * 3,
    "Date": ["2026-02-01"] * 3,
    "Email": ["i@example.org", "o@example.org", "u@example.org"],
    "Notes": ["away in May", "-", ""],
    "Comments": ["", "", ""],
    "Huom": ["", "2 kids at home", ""],
    "": ["", "", ""],
    "ID": [7, 8, 9],
    "Team no.": [4, 9, 2],
    "Joukkue": [1, 2, 3],
    "队伍": [1, 2, 3],
    "huone": [204, 117, 311],
    "tunnus": [4471923, 4410077, 4452281],
    "koodi": ["007", "012", "003"],
    "Group ID": [1, 1, 2],
    "hetki": [46054.3368, 46054.375, 46055.9021],
    "Total": [6, 5, 9],
    "mood": ["good", "bad", "good"],
    "spent": ["3 kg", "1 kg", "2 kg"],
}


def table(headings, header=True):
    headings = headings.split(",")
    rows = [headings] * header + list(zip(*(COLUMNS[heading] for heading in headings)))
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def numbers(instance):
    return [list(row) for row in instance.costs]


def workbook(rows, change=lambda sheet: None, replacing=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(edited := io.BytesIO(), "w") as new:
        for name in old.namelist():
            part = old.read(name)
            for pattern, replacement in replacing:
                part = re.sub(pattern, replacement, part)
            new.writestr(name, part)
    return edited.getvalue()


@pytest.mark.parametrize(
    ("headings", "left_out"),
    [
        ("wash,cook,shop,Name", []),
        ("wash,Nimi,cook,shop", []),
        ("Timestamp,Email,Name,wash,cook,shop,Notes", [1, 2, 7]),
        ("Aika,Nimi,wash,cook,shop,Huom", [1, 6]),
        ("Sent,Date,Nimi,wash,Notes,cook,,shop,Comments", [1, 2, 5, 7, 9]),
        ("ID,Email,Nimi,wash,cook,shop", [1, 2]),
        ("Notes,wash,cook,shop,Name", [1]),
    ],
)
def test_names_are_found_and_the_rest_is_left_out_aloud(write, headings, left_out):
    path = write(table(headings), "form.csv")
    instance = read_instance(path)
    assert (numbers(instance), instance.agents, instance.chores) == (COSTS, AGENTS, CHORES)
    said = re.findall(r"column (\d)", instance.reading.partition("left out")[2].partition(";")[0])
    assert list(map(int, said)) == left_out
    turned = read_instance(path, transpose=True)
    assert (turned.agents, turned.chores) == (CHORES, AGENTS)


@pytest.mark.parametrize("headings", ["wash,cook,shop,Name", "Timestamp,Name,wash,cook,shop,Huom"])
def test_no_row_is_lost_without_a_header(write, headings):
    instance = read_instance(write(table(headings, header=False), "form.csv"))
    assert (numbers(instance), instance.agents) == (COSTS, AGENTS)


@pytest.mark.parametrize("bad", ["x", "three", "3o", "n/a", "a@b.org", "2026-01-01 10:00", "TRUE"])
@pytest.mark.parametrize("column", range(3))
@pytest.mark.parametrize("names", [True, False])
def test_one_bad_cell_is_an_error_and_no_flag_is_offered_to_lose_it(write, bad, column, names):
    rows = [list(CHORES), *(list(map(str, row)) for row in COSTS)]
    rows[2][column] = bad
    text = "\n".join(",".join(row + [name] * names) for row, name in zip(rows, ("Name", *AGENTS)))
    with pytest.raises(InputError, match=f"row 3, column {column + 1}") as refusal:
        read_instance(write(text, "rota.csv"))
    assert "pass --" not in str(refusal.value)


@pytest.mark.parametrize(
    ("content", "costs"),
    [
        ("Name,wash,cook\nIda,1,5\nOle,2,4\nUma,3,4", [[1, 5], [2, 4], [3, 4]]),
        ("1,5\n2,4\n3,4", [[1, 5], [2, 4], [3, 4]]),
        ("wash,cook\n1,2\n2,1", [[1, 2], [2, 1]]),
        ("Name,paint,report,Room no. 3\nIda,125,1,4\nOle,240,2,5", [[125, 1, 4], [240, 2, 5]]),
        ("Name,roof,cook\nIda,100000,1\nOle,200000,2", [[100000, 1], [200000, 2]]),
    ],
)
def test_ordinary_costs_are_not_questioned(write, content, costs):
    assert numbers(read_instance(write(content, "rota.csv"))) == costs


def test_weak_signs_of_identifiers_get_a_note(write):
    instance = read_instance(write("equipo,lavar,cocinar\n7,1,2\n3,2,1", "rota.csv"))
    assert "column 1 'equipo' is read as costs; pass --drop-columns 1" in instance.reading
    last = read_instance(write(table("Nimi,wash,cook,Joukkue"), "rota.csv"))
    assert "column 4 'Joukkue' is read as costs" in last.reading


BARE = table("wash,cook,shop", header=False)
GAPS = [[3, 0, 0], [1, 2, 2]]
LIST = [[5, 7, 2]]
# Each file, with the costs that every flag suggested for it must give, in the order suggested.
ADVISED = {
    **{
        headings: (table(headings), [COSTS] * (2 - ("N" in headings)) + [None])
        for headings in (
            *(f"{h},wash,cook,shop" for h in ("Team no.", "Joukkue", "队伍", "huone", "koodi")),
            "wash,cook,shop,tunnus",
            "Name,wash,Team no.,cook,shop",
            "Name,Group ID,wash,cook,shop",
            "hetki,Name,wash,cook,shop",
            "Name,tunnus,wash,cook,shop",
            "Joukkue,Nimi,wash,cook,shop",
        )
    },
    "two in a row": (table("Name,Team no.,tunnus,wash,cook,shop"), [COSTS, None]),
    "a total": (table("Name,wash,cook,shop,Total"), [COSTS]),
    "ratings": (table("Name,wash,mood,cook,shop"), [COSTS]),
    "units": (table("spent,wash,cook,shop"), [COSTS]),
    "no corner": (table("ID,wash,cook,shop").removeprefix("ID,"), [COSTS]),
    "sizes": ("3,3\n" + BARE, [COSTS]),
    "short rows": ("Name,a,b,c\nIda,3,,\nOle,1,2,2", [GAPS]),
    "short rows, no header": ("Ida,3,,\nOle,1,2,2", [GAPS]),
    "a hole": ("a,b,c\n3,,0\n1,2,2", [GAPS]),
    "sparse": ('{"Ida": {"a": 3}, "Ole": {"a": 1, "b": 2, "c": 2}}', [GAPS]),
    "null": ("[[3, null], [1, 2, 2]]", [GAPS]),
    "a list": ("Job,Minutes\nwash,5\ncook,7\nshop,2", [LIST]),
    "a list in JSON": ('{"wash": [5], "cook": [7], "shop": [2]}', [LIST]),
    "a count": ("3\n5\n7\n2", [LIST]),
    "a count and a capacity": ("3\n10\n5\n7\n2", [LIST]),
}


def suggested(ran):
    return re.findall(r"(?:pass|, or) (--.*?) (?:if|to) ", ran.err)


@pytest.mark.parametrize("form", ADVISED)
def test_following_the_advice_gives_the_right_costs(cli, write, tmp_path, form):
    content, results = ADVISED[form]
    command = ["mms", write(content, "rota"), "--cert", tmp_path / "shares.json"]
    advice = suggested(cli(*command))
    assert len(advice) == len(results)
    for flags, costs in zip(map(shlex.split, advice), results):
        while (ran := cli(*command, *flags)).code:
            flags += shlex.split(suggested(ran)[0])
        claim = json.loads((tmp_path / "shares.json").read_text())["claim"]
        read = [list(map(Fraction, row)) for row in claim["costs"]]
        if costs is None:  # the answer that the column holds costs after all
            assert len(read[0]) > len(CHORES)
        else:
            assert read == costs


@pytest.mark.parametrize(
    "content",
    ["2,4\n" + BARE, "Ida,x,1,2\nOle,1,2,3", "a,b,c\n1,,2\n1,NaN,2\n1,1,1"],
)
def test_no_flag_is_suggested_that_loses_costs_or_fails(cli, write, content):
    ran = cli("mms", write(content, "rota"))
    assert (ran.code, suggested(ran)) == (2, [])


CHOSEN = table("Joukkue,Nimi,wash,huone,cook,shop")
RECORDS = json.dumps(
    [dict(zip(CHOSEN.split()[0].split(","), line.split(","))) for line in CHOSEN.split()[1:]]
)


@pytest.mark.parametrize("content", [CHOSEN, RECORDS], ids=["table", "JSON"])
@pytest.mark.parametrize(
    "options",
    [
        {"columns": "wash,5-6", "names_column": "nimi"},
        {"columns": ["wash", 5, "shop"], "names_column": 2},
        {"drop_columns": ["Joukkue", 4], "names_column": "2"},
    ],
)
def test_columns_are_chosen_by_heading_or_number(write, content, options):
    instance = read_instance(write(content, "rota"), **options)
    assert (numbers(instance), instance.agents, instance.chores) == (COSTS, AGENTS, CHORES)
    assert "column 4 'huone'" in instance.reading
    turned = read_instance(write(content, "rota"), transpose=True, **options)
    assert (list(map(list, zip(*turned.costs))), turned.agents) == (COSTS, CHORES)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": "mop"}, "there is no column 'mop', only 1 'Joukkue'"),
        ({"drop_columns": 0}, "there is no column 0"),
        ({"drop_columns": "1-6"}, "no column of costs is left"),
        ({"columns": []}, "at least one"),
        ({"names_column": "1,2"}, "expected one column"),
        ({"names_column": 2, "names": False}, "contradicts"),
        ({"fill": "x"}, "--fill: 'x' is not a number"),
        ({"fill": -1}, "cannot be negative"),
    ],
)
def test_bad_options_are_refused(write, options, message):
    with pytest.raises(InputError, match=message):
        read_instance(write(CHOSEN, "rota"), **options)


def test_the_filled_cost_is_exact_and_keeps_its_sign(write):
    instance = read_instance(write("a;b\n-1,5;\n;-2", "rota"), fill="0.25", negate=True)
    assert [list(map(str, row)) for row in instance.costs] == [["3/2", "1/4"], ["1/4", "2"]]
    assert "filled 2 gaps with 1/4" in instance.reading


@pytest.mark.parametrize("command", [["run"], ["mms"], ["bound", "--agents", 2]])
def test_every_command_takes_the_flags_and_reports(cli, write, command):
    path = write("week,job,Ida,Ole,Uma\n9,wash,1,,5\n9,cook,2,1,5\n9,shop,1,1,5", "rota.csv")
    flags = ["--drop-columns", "week", "--drop-columns", 5, "--names-column", "job", "--fill", 2]
    ran = cli(*command, path, *flags, "--transpose", "--json")
    assert ran.code == 0
    assert all(said in ran.err for said in ("2 agents, 3 chores", "column 5 'Uma'", "filled 1 gap"))
    assert command[0] == "bound" or f"({ran.json['reading']})" in ran.err


@pytest.mark.parametrize(
    ("content", "name", "costs"),
    [
        ("2 3\n\n 5\t 3\t 2\n 1\t 1\t 8\n\n1 2 1", "a.txt", [[5, 3, 3, 2], [1, 1, 1, 8]]),
        ("2 2\r\n\r\n6 4\r\n5 5\r\n\r\n2 1\r\n", "a.txt", [[6, 6, 4], [5, 5, 5]]),
        ("2 2\n6 4\n5 5\n1 1", "a.instance", [[6, 4], [5, 5]]),
        ("2 2\n6 4\n5 5\n1 1", "a.txt", [[2, 2], [6, 4], [5, 5], [1, 1]]),
        ('{"wash": 5, "cook": 7, "shop": 2}', "a.json", LIST),
        ("[5, 7, 2]", "a.json", LIST),
    ],
)
def test_the_fields_formats(write, content, name, costs):
    assert numbers(read_instance(write(content, name))) == costs


def test_a_spliddit_file_that_is_cut_short_is_refused(write):
    with pytest.raises(InputError, match="announces 3 agents"):
        read_instance(write("3 3\n\n1 2 3\n3 2 1\n", "a.instance"))


@pytest.mark.parametrize(
    "content",
    [
        "# FILE NAME: a.toi\n# DATA TYPE: toi\n4: 1,{2,3}\n1: 2\n",
        "# DATA TYPE: cat\n# NUMBER CATEGORIES: 2\n2: {1,2},{}\n",
        "2\n1,tea \n2,milk \n5,5,2\n3,1,2\n2,2,1\n",
        "4: 1,2,3\n2: 3,2,1\n",
    ],
)
@pytest.mark.parametrize("skip_rows", [None, 2])
def test_preflib_is_refused_by_name(write, content, skip_rows):
    with pytest.raises(InputError, match=r"PrefLib.*rankings are not costs"):
        read_instance(write(content, "votes"), skip_rows=skip_rows)


def test_ignored_keys_are_named(cli, write):
    path = write({"valuations": {"Ida": [1, 2], "Ole": [2, 1]}, "agent_capacities": 1})
    for command in ("mms", "bound"):
        assert "left out the key 'agent_capacities'" in cli(command, path).err


@pytest.mark.parametrize(
    ("cell", "kind"),
    [(datetime.timedelta(hours=30), "duration"), (datetime.time(1), "duration"), (True, "boolean")],
)
@pytest.mark.parametrize("order", [1, -1])
def test_typed_cells_are_neither_costs_nor_names(write, cell, kind, order):
    rows = [row[::order] for row in (["wash", "cook"], [cell, 1], [cell, 2])]
    with pytest.raises(InputError, match=f"is a {kind}.*the column 'wash'"):
        read_instance(write(workbook(rows), "rota.xlsx"))


@pytest.mark.parametrize(
    ("saved", "recalculate", "costs"), [(0, True, None), (0, False, [[0, 0]]), (7, True, [[0, 7]])]
)
def test_only_a_placeholder_is_refused(write, saved, recalculate, costs):
    replacing = [(rb"</f><v ?/>|</f><v></v>", b"</f><v>%d</v>" % saved)]
    replacing += [(b'fullCalcOnLoad="1"', b"")] * (not recalculate)
    path = write(workbook([[0, "=A1*2"]], replacing=replacing), "rota.xlsx")
    if costs:
        assert numbers(read_instance(path)) == costs
    else:
        with pytest.raises(InputError, match="column 2: a formula that was never calculated"):
            read_instance(path)


def test_a_workbook_from_a_form_with_hidden_parts(write):
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True
        sheet.column_dimensions.group("C", "D", hidden=True)

    sent = datetime.datetime(2026, 2, 1, 8, 5)
    rows = [[sent, f"{name}_x000D_\n", *row] for name, row in zip(AGENTS, COSTS)]
    content = workbook([["Aika", "Nimi", "wash_x000D_", "cook", "shop"], *rows], hide)
    instance = read_instance(write(content, "rota.xlsx"))
    assert (numbers(instance), instance.agents, instance.chores) == (COSTS, AGENTS, CHORES)
    for said in ("'Aika' (timestamps)", "hidden row 3", "hidden columns 3-4"):
        assert said in instance.reading
