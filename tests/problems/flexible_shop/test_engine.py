"""The decoders and the state of a search, on random shops that mix all rules."""

import random
from dataclasses import replace

import numpy as np
import pytest

from shopfront.problems import FlexibleShop, check_schedule
from shopfront.problems.flexible_shop.constraints import RULES as DECLARED
from shopfront.problems.flexible_shop.engine import arrays
from shopfront.problems.flexible_shop.engine.bounds import lower_bound
from shopfront.problems.flexible_shop.engine.decoder import decode
from shopfront.problems.flexible_shop.engine.objectives import VIOLATION
from shopfront.problems.flexible_shop.engine.state import new_state
from shopfront.problems.flexible_shop.search.annealing import anneal
from shopfront.problems.flexible_shop.search.cost import Goals
from shopfront.problems.flexible_shop.search.moves import KINDS
from shopfront.problems.planning import evaluate_schedule
from shopfront.problems.search.slots import new_context
from shopfront.problems.search.temperature import new_temperature
from shopfront.toolboxes.search.search import Search
from tests.problems.flexible_shop.shops import NEW_RULES, RULES, random_shop, random_solution, shop_of


def mixed_shop(seed, **size):
    """Every third shop has none of the optional rules, and so other kernels."""
    rng = random.Random(seed)
    rules = [rule for rule in RULES + NEW_RULES * bool(seed % 3) if rng.random() < 0.5]
    return random_shop(seed, rules=rules, **size)


@pytest.fixture(scope="module")
def shops():
    return [mixed_shop(seed) for seed in range(60)]


def states_after_each_move(shop, seed, moves):
    """Anneal one move at a time, so hot that about half are kept; yield the state and its chromosome."""
    count, budget = len(shop.objectives), np.zeros(4)
    context = new_context(shop, Search(np.ones(count), np.ones(count), np.empty((0, count)), budget, seed, 5))
    genes = np.array(random_solution(shop, seed), np.int32)
    decoded = decode(shop._shop, shop._chains, genes[None])
    evaluator = Goals(shop.data, shop._shop.rules, context, np.random.default_rng(seed)).along(decoded, -1.0)
    state, temperature = new_state(shop._shop, decoded), new_temperature(0.3, 0.3, evaluator.step)
    menu, path = np.arange(KINDS, dtype=np.int32), np.zeros(8, np.int32)
    for _ in range(moves):
        budget[1] += 1
        anneal(
            shop._shop.without_outset(),
            shop._chains,
            state,
            evaluator,
            menu,
            np.zeros((2, KINDS)),
            path,
            temperature,
            context,
            genes,
        )
        yield state, genes


@pytest.mark.kernels
def test_after_every_move_kept_or_undone_the_state_is_that_of_a_full_decode(shops):
    kept = undone = 0
    for seed, shop in enumerate(shops):
        free, last = np.flatnonzero(~shop.data.is_pinned), None
        for state, genes in states_after_each_move(shop, seed, 120 if len(free) else 0):
            decoded, timing = decode(shop._shop, shop._chains, genes[None]), state.schedule.timing[free]
            if "outside_hours" in timing.dtype.names and timing["outside_hours"].any():
                continue  # the decoder would give that operation another crew
            for name in ("mode", "work_start", "work_end", "end", "setup"):
                assert (timing[name] == decoded.schedule.timing[name][free]).all(), (seed, name)
            assert np.allclose(state.totals.values[: VIOLATION + 1], decoded.values[0, : VIOLATION + 1]), seed
            is_same, last = last == genes.tobytes(), genes.tobytes()
            kept, undone = kept + (not is_same), undone + is_same
    assert min(kept, undone) > 1000


@pytest.mark.parametrize("representation", ["operation-based", "gap-filling"])
def test_the_checker_accepts_what_decoders_and_moves_make_and_finds_the_same_values(shops, representation):
    checked = 0
    for seed, shop in enumerate(shops):
        solutions = [random_solution(shop, seed)]
        if representation == "gap-filling":
            shop = FlexibleShop(shop.data, objectives=shop.objectives, representation=representation)
        elif not shop.data.is_pinned.all():
            moved = states_after_each_move(shop, seed, 60)
            solutions += [
                shop.new_individual(genes) for turn, (_, genes) in enumerate(moved) if turn % 20 == 9
            ]
        for solution in (each for each in solutions if shop.why_infeasible(each) is None):
            values, schedule = shop.evaluate(solution), shop.decode(solution)
            check_schedule(shop, schedule)
            found = evaluate_schedule(shop, schedule)
            if schedule.duplicated(["machine", "setup_start", "end"]).any():
                values.pop("plan_change", None)  # a table has no order of the steps that take no time
            assert {name: found[name] for name in values} == pytest.approx(values), seed
            assert lower_bound(shop.data) <= values["makespan"] + 1e-7, seed
            assert shop.schedule(shop.format(solution)).equals(schedule), seed
            checked += 1
    assert checked > 40


def test_the_arrays_of_many_schedules_are_their_tables(shops):
    for seed, shop in enumerate(shops[:12]):
        solutions = [random_solution(shop, seed + k) for k in range(3)]
        job, _, machine, *times = shop.schedule_arrays(shop.gene_matrix(solutions))
        table = shop.decode_all(solutions)
        assert list(table["job"]) == [shop.jobs[each] for each in job] * 3
        assert list(table["machine"]) == [shop.machines[each] for each in machine.ravel()]
        assert (np.reshape(times, (3, -1)) == table[["setup_start", "start", "end"]].to_numpy().T).all()


def test_a_shop_compiles_only_the_optional_rules_that_it_uses(only_used_rules, monkeypatch):
    with_all = random_shop(4, rules=["shifts", "setups", "transfer", "teams"])
    monkeypatch.setattr(arrays, "rules_to_compile", only_used_rules)
    shop = FlexibleShop(with_all.data, objectives=with_all.objectives)
    optional = shop._shop.rules._field_defaults
    assert {name for name in optional if getattr(shop._shop.rules, name) is None} == {
        "precedence_lags",
        "lots",
        "transport",
        "idle_rates",
    }
    assert all(getattr(with_all._shop.rules, name) is not None for name in optional)


def test_every_field_that_a_rule_reads_or_adds_up_is_kept_by_some_rule():
    kept = {"work_start", "work_end", "end", "mode", *(name for rule in DECLARED for name in rule.fields)}
    for rule in DECLARED:
        assert {*rule.reads_on_machine, *rule.reads_in_job, *rule.adds_up} <= kept


def test_gap_filling_is_the_textbooks_insertion():
    rng = random.Random(5)
    rows = [(job, step, rng.randrange(3), rng.randint(1, 9)) for job in range(6) for step in range(4)]
    table = ";".join(["job,operation,machine,duration", *(f"J{j},{s},M{m},{d}" for j, s, m, d in rows)])
    shop = FlexibleShop(shop_of(operations=table).data, representation="gap-filling")
    for seed in range(20):
        solution, busy, ends = random_solution(shop, seed), [[], [], []], [[0] for _ in range(6)]
        for job in solution[:24]:
            _, _, machine, duration = rows[4 * job + len(ends[job]) - 1]
            start = ends[job][-1]
            for since, until in sorted(busy[machine]):
                start = start if start + duration <= since else max(start, until)
            busy[machine].append((start, start + duration))
            ends[job].append(start + duration)
        assert shop.decode(solution)["end"].tolist() == [end for each in ends for end in each[1:]]


def test_a_representation_is_stored_and_only_the_other_one_changes_the_checksum():
    shop, filling = FlexibleShop.load("kacem1"), FlexibleShop.load("kacem1", representation="gap-filling")
    assert FlexibleShop.from_state(filling.state()).checksum == filling.checksum != shop.checksum
    assert filling.with_data(replace(filling.data, now=1.0)).representation == "gap-filling"
    with pytest.raises(ValueError, match="gap-filling"):
        FlexibleShop.load("kacem1", representation="gap filling")
