from contextlib import closing
from datetime import date

import duckdb
import pytest

from odmtools.core.engine import Engine
from odmtools.core.errors import Place, Problems
from odmtools.study.load import load_study
from odmtools.tables.catalog import Catalog
from odmtools.tables.layout import study_layouts
from odmtools.tables.units import Units

HERE = Place("rules/mine.yaml", 7)


@pytest.fixture(scope="module")
def catalog():
    study = load_study(None, Problems())
    settings = {"as_of": date(2025, 6, 30), "name": "O'Neil"}
    with closing(Engine()) as engine:
        yield Catalog(engine, study_layouts(study.definitions, {}), settings, [], Units())


def mistakes(catalog, sql):
    problems = Problems()
    if compiled := catalog.compile(sql, {"VS": "VS"}, HERE, problems):
        catalog.describe(f"SELECT {compiled.sql} FROM VS", HERE, problems)
    assert all(problem.place == HERE for problem in problems.found)
    return [str(problem) for problem in problems.found]


@pytest.mark.parametrize(
    "sql",
    [
        "(SELECT count(*) FROM read_text('{file}')) > 0",
        "EXISTS (FROM '{file}')",
        'EXISTS (FROM "{file}")',
        "EXISTS (FROM glob('*'))",
        "EXISTS (FROM query('FROM odm.items'))",
        "EXISTS (FROM odm.items)",
        "EXISTS (FROM duckdb_settings())",
        "EXISTS (FROM (DESCRIBE VS))",
        'EXISTS (WITH a AS (FROM (WITH "{file}" AS (SELECT 1) SELECT 1)) FROM a, "{file}")',
        "true; COPY VS TO '{file}'",
        "true; DROP TABLE VS",
        "true); DROP TABLE VS; SELECT (1",
        "true; SELECT 1",
        "true FROM VS",
        "1, 2",
        "true UNION SELECT false",
        "WITH gone AS (DELETE FROM VS RETURNING 1) SELECT count(*) FROM gone",
        "true; INSTALL httpfs",
        "true; SET enable_external_access = true",
        "nextval('s') > 0",
    ],
)
def test_sql_can_only_read_the_studys_tables(catalog, tmp_path, sql):
    file = tmp_path / "secret.csv"
    file.write_text("a\n1\n")
    problems = Problems()
    assert catalog.compile(sql.format(file=file), {"VS": "VS"}, HERE, problems) is None
    assert problems.found and file.read_text() == "a\n1\n"


@pytest.mark.parametrize(
    "statement",
    ["FROM read_text('{file}')", "COPY (SELECT 2) TO '{file}'", "LOAD '{file}'", "SET enable_external_access = true"],
)
def test_the_engine_refuses_too(catalog, tmp_path, statement):
    file = tmp_path / "secret.csv"
    file.write_text("a\n1\n")
    with pytest.raises(duckdb.Error, match=r"disabled|locked"):
        catalog.engine.execute(statement.format(file=file))
    assert file.read_text() == "a\n1\n"


@pytest.mark.parametrize(
    ("sql", "advice"),
    [
        ("SYSBP_VSORES < 0", "There is no column SYSBP_VSORES. Did you mean SYSBP_VSORRES?"),
        ("VS.VSDATE > $as_of", "Did you mean VSDAT?"),
        ("blank(VSDATE)", "There is no item VSDATE here. Did you mean VSDAT?"),
        ("blanc(VSDAT)", "There is no function blanc. Did you mean blank?"),
        ("blank(VSDAT + 1)", "takes the name of one item"),
        ("EXISTS (FROM COURSES)", "There is no table COURSES. Did you mean COURSE?"),
        ("VSDAT > $asof", "There is no setting asof. Did you mean as_of?"),
        ("VSDAT > (1", "cannot be read"),
        ("VSDAT + VSNOTE", "cannot be run"),
    ],
)
def test_mistakes_name_the_nearest(catalog, sql, advice):
    [message] = mistakes(catalog, sql)
    assert advice in message


def test_text_and_comments_are_left_alone(catalog):
    compiled = catalog.compile("'é blank(VSDAT) $as_of ' || $name -- $as_of", {}, HERE, Problems())
    assert catalog.engine.value(f"SELECT {compiled.sql}") == "é blank(VSDAT) $as_of O'Neil"


def test_inputs_follow_scopes(catalog):
    sql = "blank(vsnote) AND EXISTS (FROM PR p WHERE p.CRSDY = VS.CRSNUM AND PRSTDAT = VSDAT AND NOT blank(CRSNUM))"
    uses = catalog.compile(sql, {"VS": "VS"}, HERE, Problems()).uses
    assert {(use.column.table, use.column.name, use.own_row) for use in uses} == {
        ("VS", "VSNOTE", True),
        ("VS", "CRSNUM", True),
        ("VS", "VSDAT", True),
        ("PR", "CRSDY", False),
        ("PR", "PRSTDAT", False),
        ("PR", "CRSNUM", False),
    }
