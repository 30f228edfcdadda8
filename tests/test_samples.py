import pytest

from fmsplan import read, samples, solve
from fmsplan.plan.timing import is_sped_up
from fmsplan.sheets import load


@pytest.mark.parametrize("name", samples.SAMPLES)
def test_a_samples_files_hold_its_generated_shop_and_raise_no_warning(name):
    reading = load(samples.SAMPLES[name].files)
    assert reading.problem == samples.SAMPLES[name].generate()
    assert not reading.warnings


@pytest.mark.parametrize("name", samples.SAMPLES)
def test_a_samples_plan_has_early_late_sped_up_and_subcontracted_parts(name):
    problem = samples.load(name)
    plan = solve(problem, method="search", iterations=min(240_000, 2_000 * len(problem.parts))).plan
    assert set(plan.timings) == {"On time", "Early", "Late", "Subcontracted"}
    assert any(is_sped_up(*pair) for pair in plan)


def test_a_samples_title_says_if_it_is_on_the_papers_model():
    for name, sample in samples.SAMPLES.items():
        assert ("paper's model" in sample.title) != samples.load(name).shop.tools_stay_mounted


def test_the_files_can_be_written_again(tmp_path):
    samples.write_files(tmp_path)
    assert {file.name for file in tmp_path.iterdir()} == {file.name for file in samples.FOLDER.glob("*.xlsx")}
    assert read(*tmp_path.glob("medium-*")) == samples.load("medium")
