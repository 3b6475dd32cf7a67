"""The checker's clause for each rule. Each yields the steps that break it, with the end of a sentence.

Pinned work is a fact: it must be kept, and breaks no rule.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator

from ..flexible_shop.messages import moment, operation_name, owner_name
from ..flexible_shop.staffing import ANY
from ..flexible_shop.working_time import Resource
from ..tables import count, quote
from .timetable import Step, Timetable

Faults = Iterator[tuple[Step, str]]


def pins(table: Timetable) -> Faults:
    """Pinned work keeps its start, its people and its units of tools with hours."""
    needs, source = table.shop.needs, "it is pinned to" if len(table.data.plan) else "its progress says"
    for step in (step for step in table.steps.values() if step.is_pinned):
        if abs(step.start - (pinned := table.shop.pins[step.operation][0])) > table.slack:
            yield step, _starts(table, step, f"but {source} {moment(table.data, pinned)}")
        both = step.resources, table.shop.pinned_resources[step.operation]
        held, pinned_to = (sorted(each for each in some if not needs.is_anonymous(each[0])) for some in both)
        if held != pinned_to:
            said = quote(needs.names(pinned_to)) if pinned_to else "nobody"
            yield step, f"holds {quote(needs.names(held))}, but {source} {said}"


def hours(table: Timetable) -> Faults:
    """Work starts from now on, at a moment when its machine and all that it holds are there."""
    data, slack = table.data, table.slack
    for step in _new(table):
        if step.start < data.now - slack and data.now:
            yield step, _starts(table, step, f"before now, which is {moment(data, data.now)}")
        elif step.hours.next_open(step.start) > step.start + slack:
            opens = {each: table.hours.own(each).next_open(step.start) for each in _holds(step)}
            absent = max(opens, key=opens.__getitem__)
            state = "closed" if absent[0] == step.machine else "away"
            until = moment(data, opens[absent])
            yield step, _starts(table, step, f"but {owner_name(data, *absent)} is {state} until {until}")


def durations(table: Timetable) -> Faults:
    """A run takes its time, and pauses outside the common hours."""
    for step in table.steps.values():
        if (end := table.end_by_rules(step)) == float("inf"):
            yield step, "never ends: its machine and all that it holds are not there together for long enough"
        elif not abs(step.end - end) <= table.slack:
            yield step, f"takes {step.end - step.start:.10g}, not {end - step.start:.10g}"


def roster(table: Timetable) -> Faults:
    """Where all shifts are dated, those who have shifts do no work after the last one."""
    data, end = table.data, table.hours.roster_end
    for step in (step for step in _new(table) if step.end > end + table.slack):
        if any(map(table.hours.is_rostered, _holds(step))):
            yield step, f"ends at {moment(data, step.end)}, after the roster ends at {moment(data, end)}"


def no_interruption(table: Timetable) -> Faults:
    """A run that is not interruptible lies within one unbroken stretch of the common hours."""
    uninterrupted = table.data.uninterrupted.tolist()
    for step in (step for step in _new(table) if uninterrupted and uninterrupted[step.mode]):
        if (pause := step.end - step.start - step.hours.between(step.start, step.end)) > 2 * table.slack:
            yield step, _starts(table, step, f"and would pause for {pause:.10g}, but is not interruptible")


def releases(table: Timetable) -> Faults:
    """An operation waits for its job's release and its own."""
    data = table.data
    of_job, own = data.release[data.job_of].tolist(), data.column("operation_release").tolist()
    for step in _new(table):
        if step.start < (release := max(of_job[step.operation], own[step.operation])) - table.slack:
            what = "the job" if release == of_job[step.operation] else "it"
            yield step, _starts(table, step, f"before {what} is released at {moment(data, release)}")


def routes(table: Timetable) -> Faults:
    """An operation waits for each predecessor's end, or its transfer batch, and for the lag and transport.

    With a transfer batch of the share f, at most 1 - f of its own run is done when the last piece arrives.
    """
    data, shop, steps, slack = table.data, table.shop, table.steps, table.slack
    lags, shares = data.lag.tolist(), data.column("transfer").tolist()
    for earlier, later in data.arcs.tolist():
        if (before := steps.get(earlier)) is None or (step := steps.get(later)) is None or step.is_pinned:
            continue
        share, transport = shares[before.mode], shop.transport(before.machine, step.machine)
        delay, handed_over = lags[before.mode] + transport, before.end
        if share < 1:  # pinned work may have taken less time than was planned
            run = min(shop.duration[before.mode], before.hours.between(before.start, before.end))
            handed_over = min(before.end, before.hours.after(before.start, share * run))
        is_early = step.start < handed_over + delay - slack
        allowed = (1 - share) * shop.duration[step.mode] + 2 * slack
        if is_early or (share < 1 and step.hours.between(step.start, before.end + delay) > allowed):
            name = "the operation before it" if later == earlier + 1 else operation_name(data, earlier)
            if is_early:
                event = f"the transfer batch of {name}" if share < 1 else name
                event = f"the {'transport' if transport else 'lag'} after {event}" if delay else event
                yield (
                    step,
                    _starts(table, step, f"before {event} ends at {moment(data, handed_over + delay)}"),
                )
            else:
                arrival = f"the last of {name} arrives at {moment(data, before.end + delay)}"
                yield step, _starts(table, step, f"and would run out of pieces: {arrival}")


def precedences(table: Timetable) -> Faults:
    """A job that follows another waits for all its operations, their lags, and the lag between the two."""
    data, job_of, lags = table.data, table.shop.job_of, table.data.lag.tolist()
    by_end = sorted(table.steps.values(), key=lambda step: step.end + lags[step.mode])
    last, earlier = {job_of[step.operation]: step for step in by_end}, defaultdict(list)
    for (before, after), lag in zip(data.precedences.tolist(), data.column("precedence_lag"), strict=True):
        if before in last:
            earlier[after].append((last[before], lags[last[before].mode] + lag))
    for step in _new(table):
        for other, lag in earlier[job_of[step.operation]]:
            if step.start < other.end + lag - table.slack:
                event = "the lag after " * bool(lag) + operation_name(data, other.operation)
                yield step, _starts(table, step, f"before {event} ends at {moment(data, other.end + lag)}")


def machines(table: Timetable) -> Faults:
    """A machine does one thing at a time, and each operation has time for its setup."""
    for queue in table.queues.values():
        busy: Step | None = None  # the step that ends last so far
        for step in queue:
            before, busy = busy, step if busy is None or step.end >= busy.end else busy
            if step.is_pinned and (before is None or before.is_pinned):
                continue
            if before is not None and step.start < before.end - table.slack:
                new, other = (before, step) if step.is_pinned else (step, before)
                machine = owner_name(table.data, step.machine)
                yield new, f"and {operation_name(table.data, other.operation)} overlap on {machine}"
            else:
                yield from _setup(table, before, step)


def _setup(table: Timetable, before: Step | None, step: Step) -> Faults:
    data, slack, setup = table.data, table.slack, table.setups[step]
    follows = before if before is not None and before.end >= data.now else None
    free = data.now if follows is None else follows.end
    if step.start < free - slack:
        return  # it starts too early, which is named already
    begin = free if step.is_pinned else max(free, step.setup_start)
    room = step.hours.between(begin, step.start)
    if room >= setup - slack and (step.is_pinned or free - slack <= step.setup_start <= step.start + slack):
        return
    since = "now" if data.now else "the schedule begins"
    since = since if follows is None else f"{operation_name(data, follows.operation)} ends"
    lack = f"a setup of {setup:.10g} on {owner_name(data, step.machine)}, but has {max(room, 0):.10g}"
    if room >= setup - slack:
        limit = f"before {since}" if step.setup_start < free else "after its start"
        yield step, f"is set up at {moment(data, step.setup_start)}, {limit}"
    elif step.is_pinned and before is not None:
        yield before, f"ends too late for {operation_name(data, step.operation)}, which needs {lack}"
    else:
        yield step, f"needs {lack}" + f" after {since}" * (begin == free)


def crews(table: Timetable) -> Faults:
    """An operation holds a different person or unit for each of its needs, and nothing else."""
    needs = table.shop.needs
    for step in _new(table) if table.data.names_resources else ():
        crew = needs.match(step.mode, step.resources)
        if crew.unmet or len(crew.resources) < len(step.resources):
            wanted = quote(needs.describe(needs.of(step.mode))) if needs.of(step.mode) else "nobody"
            held = quote(needs.names(step.resources)) if step.resources else "nobody"
            yield step, f"needs {wanted}, but has {held}"


def resources(table: Timetable) -> Faults:
    """Each person and each unit of a tool does one thing at a time, from a setup's start to the run's end."""
    data, needs = table.data, table.shop.needs
    holders = defaultdict[Resource, list[Step]](list)
    for step in sorted(table.steps.values(), key=lambda step: step.setup_start):
        if step.end <= step.setup_start + table.slack:
            continue
        units = Counter(needs.anonymous(step.mode))
        for owner, unit in set(step.resources):
            if (owner, ANY) not in units or needs.units(owner) > 1:
                units[owner, unit] = 1
        for (owner, unit), number in units.items():
            still = [each for each in holders[owner, unit] if each.end > step.setup_start + table.slack]
            held = holders[owner, unit] = still + [step] * number
            capacity = needs.units(owner) if unit == ANY else 1
            if still and len(held) > capacity and (new := [each for each in held if not each.is_pinned]):
                rivals = list(dict.fromkeys(each for each in held if each is not new[-1]))
                rival = operation_name(data, rivals[0].operation)
                at = f"at {moment(data, step.setup_start)}"
                if unit == ANY:
                    taken = f"{' and others hold' if rivals[1:] else ' holds'} its {count(capacity, 'unit')}"
                    yield new[-1], f"needs tool {quote(data.owners[owner])} {at}, but {rival}{taken}"
                else:
                    yield new[-1], f"and {rival} both hold {owner_name(data, owner, unit)} {at}"


def _new(table: Timetable) -> Iterator[Step]:
    return (step for step in table.steps.values() if not step.is_pinned)


def _holds(step: Step) -> tuple[Resource, ...]:
    return ((step.machine, 0), *step.resources)


def _starts(table: Timetable, step: Step, objection: str) -> str:
    return f"starts at {moment(table.data, step.start)}, {objection}"
