"""Files as people really save them."""

import json
import unicodedata

import pytest
from ruamel.yaml import YAML

from orchestrator.scenario import InputError, load_scenario
from orchestrator.scenario.decoding import MAX_BYTES

from .clinic import CLINIC, edited

BAN = '"!at(bed, Gänge) U scan(lab)"'
AS_JSON = json.dumps(YAML(typ="safe").load(CLINIC), indent="\t", ensure_ascii=False)
SAVED = {
    **{name: CLINIC.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")},
    "windows line ends": CLINIC.replace("\n", "\r\n"),
    "old mac line ends": CLINIC.replace("\n", "\r"),
    "decomposed accents": CLINIC.replace("ä", unicodedata.normalize("NFD", "ä"), 2),
    "non-breaking spaces": CLINIC.replace(" ", "\xa0"),
    "curled quotes round a name": edited('"Floor 2"', "“Floor 2”"),
    "curled quotes round a formula": edited(BAN, f"“{BAN[1:-1]}”"),
    "unquoted formula that starts with !": edited(BAN, BAN[1:-1]),
    "the same over two lines": edited(BAN, "!at(bed, Gänge)\n      U scan(lab)"),
    "folded formula": edited(BAN, f">\n      {BAN[1:-1]}"),
    "numbers in quotes": edited("12.5", '"12.5"').replace("format: 1", 'format: "1"').replace("scan: 1", "scan: '1'"),
    "yes for true": edited("one_way: true", "one_way: Yes"),
    "one name for a list": edited("object: [bed]", "object: bed"),
    "keys with nothing after them": CLINIC + "adapters:\nschedules:\n",
    "document markers": f"---\n{CLINIC}...\n",
    "anchors and merges": edited("r1: {", "r1: &r {").replace(
        "bed1: {type: bed, at: lab}", "bed1: {<<: *r, type: bed}"
    ),
    "json with tabs": AS_JSON,
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_gives_the_same_scenario_however_it_was_saved(load, form):
    assert load(SAVED[form]) == load(CLINIC)


@pytest.mark.parametrize("name", ["101", "007", "1.10", "no", "true", "1e3", "2024-01-01", "0x1F"])
def test_a_name_that_looks_like_a_value_keeps_its_spelling(load, name):
    scenario = load(CLINIC.replace("lab", name))
    assert name in scenario.site.regions
    assert scenario.robots["r1"].at == name


def test_a_western_code_page_is_read_with_a_warning(load, caplog):
    load(CLINIC.encode("cp1252"))
    assert 'site.yaml:3: not UTF-8, so read as Windows-1252; if "Gänge" is wrong' in caplog.text


@pytest.mark.parametrize(("name", "encoding"), [("Палата", "cp1251"), ("病室", "shift_jis"), ("Gänge", "mac_roman")])
def test_another_code_page_is_not_guessed_at(refusal, name, encoding):
    message = refusal(CLINIC.replace("Gänge", name).encode(encoding))
    assert message.startswith("site.yaml:3: ")
    assert message.endswith("save it as UTF-8")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# nothing\n", "1: the file is empty"),
        ("- a\n", "1: expected a mapping"),
        (edited("  lab:", "\tlab:"), "5: not valid YAML: a tab"),
        (edited("G !move(bed1, Gänge)", "[] !move(bed1, Gänge)"), "26: not valid YAML"),
        (edited("lab:", "lab:\x00"), "5: unreadable character"),
        (CLINIC + "---\nformat: 1\n", "32: a second YAML document"),
        ("format: &a [*a]", "1: the alias *a has no complete anchor"),
        ("format: " + "[" * 100_000, "1: nested more than 40"),
        ('{"format": ' * 100_000, "1: nested more than 40"),
        ("a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 10}]\n" for n in range(9)), "7: the aliases"),
    ],
    ids=lambda value: value[:24],
)
def test_a_file_that_is_no_scenario_is_refused_with_its_line(refusal, text, message):
    assert refusal(text).startswith(f"site.yaml:{message}")


def test_a_yaml_tag_is_only_text(load):
    assert load(edited("upstairs", "!!python/name:os.sep")).site.regions["Floor 2"].map == "!!python/name:os.sep"


def test_a_missing_unreadable_or_huge_file_is_refused(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    for name, cause in {"absent": "no such file", "": "cannot be read", "huge": "larger than 32 MiB"}.items():
        with pytest.raises(InputError, match=cause):
            load_scenario(tmp_path / name)
