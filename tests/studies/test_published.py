"""The published values, and the rule that judges ours against them."""

import csv

import pytest

import studies
from studies.published import MISSING, Claim, Exhibit, Paper, papers, printed
from studies.published.verdicts import verdict
from tests.studies.helpers import command, write

EXHIBITS = {f"{key} {one.name}": one for key, paper in papers().items() for one in paper.exhibits}


@pytest.mark.parametrize("exhibit", EXHIBITS.values(), ids=EXHIBITS)
def test_an_exhibit_names_designs_and_measures_that_its_study_has(exhibit):
    study = studies.load(exhibit.study)
    designs = dict(study.scenarios)
    if study.search:
        designs["best"] = {}
    elif study.space.variables:
        designs |= {study.space.name(one): one for one in study.space.searchable.grid()}
    wanted = [(claim.design, claim.measure) for claim in exhibit.claims]
    wanted += [(claim.against, claim.measure) for claim in exhibit.claims if claim.against]
    for name, row in (*exhibit.means.items(), *exhibit.sds.items()):
        for measure, text in zip(exhibit.measures, row, strict=True):
            if text != MISSING:
                assert printed(text)[1] >= 0
                wanted.append((name, measure))
    measures = {name: study.model(designs[name]).measures for name in dict(wanted)}
    assert wanted
    assert all(measure in measures[name] for name, measure in wanted)


def test_printed_digits_give_the_rounding():
    assert printed("70.5%") == (0.705, 0.0005)
    assert printed("4222k") == (4_222_000, 500)
    assert printed("0") == (0, 0)


@pytest.mark.parametrize(
    ("ours", "judged"), [(0.8015, "agrees"), (0.809, "close"), (0.791, "close"), (0.812, "differs")]
)
def test_a_rate_is_judged_against_its_complement(ours, judged):
    assert verdict(ours - 0.8, 0.0012, 0.8, 0.0005, "fraction") == judged


def test_reproduce_says_what_differs(tmp_path, monkeypatch, capsys):
    study = write(tmp_path, '[variables]\n"bases.main.spares" = [0, 3]')
    claims = [
        Claim(text=word, measure="mcr", design="spares=3", relation=word, against="spares=0")
        for word in ("higher", "lower", "same")
    ]
    exhibit = Exhibit(
        name="Table 1",
        about="Spares",
        study=str(study),
        measures=("cost.purchase", "missions"),
        means={"spares=3": ("12k", "150"), "spares=0": (MISSING, "205")},
        claims=claims,
    )
    paper = Paper(authors="A", title="B", exhibits=(exhibit,))
    monkeypatch.setattr("studies.published.papers", lambda: {"made-up": paper})
    status, out, _ = command(
        capsys, "reproduce", "made-up", "--out", tmp_path / "out", "--no-cache"
    )
    assert status == 0
    assert "partly reproduced" in out
    with open(tmp_path / "out/comparison.csv", newline="") as file:
        verdicts = [row["verdict"] for row in csv.DictReader(file)]
    assert verdicts == ["agrees", "differs", "close", "agrees", "differs", "differs"]
    assert "200 / 150 **(differs)**" in (tmp_path / "out/README.md").read_text("utf-8")
