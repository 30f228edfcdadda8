import pytest

from fmsplan.generator import generate


def test_a_seed_names_one_shop():
    assert generate(30, 5, seed=7) == generate(30, 5, seed=7)
    assert generate(30, 5, seed=7) != generate(30, 5, seed=8)


@pytest.mark.parametrize(("parts", "periods", "machines"), [(1, 1, 0), (2, 9, 1), (50, 5, 2), (1500, 26, 7)])
def test_a_shop_has_the_size_that_was_asked_for(parts, periods, machines):
    shop = generate(parts, periods, machines=machines)
    assert (len(shop.parts), shop.periods, len(shop.machines)) == (parts, periods, machines)
    assert {part.due_period for part in shop.parts} <= set(range(1, periods + 1))


def test_tight_and_loose_shops_differ_only_in_stock():
    tight, loose = generate(50, 5, tight=True), generate(50, 5, tight=False)
    assert tight.replace(tools=loose.tools) == loose
    assert sum(tool.copies for tool in tight.tools) < 0.7 * sum(tool.copies for tool in loose.tools)


def test_there_is_more_work_than_time():
    shop = generate(50, 5)
    assert sum(part.usual_speed.time for part in shop.parts) > 1.1 * shop.periods * shop.time_capacity


def test_every_quicker_speed_costs_more():
    assert all(part.useful_speeds == part.speeds for part in generate(200, 5).parts)


def test_machines_are_unlike_and_some_parts_are_limited_to_some():
    shop = generate(100, 5, machines=3)
    assert len({(machine.time_capacity, machine.slot_capacity) for machine in shop.machines}) == 3
    assert {len(part.machines) for part in shop.parts} == {0, 2}


def test_a_shop_without_parts_is_refused():
    with pytest.raises(ValueError, match="at least one part"):
        generate(0, 5)
