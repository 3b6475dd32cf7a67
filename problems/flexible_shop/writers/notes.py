"""The tables and columns of a shop's workbook in their order, each with the note on its heading."""

_MOMENT = "A date with its time of day, or a number of time units since the start."
_WHOSE = "A machine or a group; blank for all. A machine takes its own rows, else its group's, else the rest."
_OWNER = "A machine, a group, a person, a team or a tool; blank for all machines and people."
_UNITS = "For a tool: how many of its units are there in these hours. Blank is all."
NOTES = {
    "jobs": {
        "job": "Needed: the order's name or number.",
        "product": "The product whose route the job follows. Blank if the operations name the job itself.",
        "quantity": "The number of pieces, which multiplies unit_time.",
        "max_lot": "The most pieces that travel together. A larger job is cut into lots of about equal size.",
        "family": "What machines are set up for, such as a colour. An operation's own family wins.",
        "release": f"The earliest start. {_MOMENT}",
        "due": f"When the job should be complete; blank if it does not matter. {_MOMENT}",
        "weight": "How much its lateness and its flow time count; blank is 1.",
    },
    "operations": {
        "product": "The product whose route this row belongs to. Give a product or a job.",
        "job": "For a route that only one job follows.",
        "operation": "Its number or name. Rows with the same one are alternatives.",
        "machine": "Needed: a machine, a group, or a list such as Saw|Laser. One of them does the work.",
        "mode": "A label, such as fast, that tells alternatives on one machine apart.",
        "duration": "The run time that does not depend on the quantity.",
        "unit_time": "The run time for each piece. Both times are divided by the machine's speed.",
        "quantity": "The number of pieces, if it is not the job's.",
        "setup": "The time to set the machine up. It is spared directly after the same family.",
        "family": "What the machine is set up for, if it is not the job's family.",
        "lag": "Cooling, drying or transport afterwards. It takes no machine, and runs through nights.",
        "needs": "The tools, skills and people that are held from the setup to the end of the run, "
        "such as Jig + 2 Welder.",
        "rate": "Money or energy for each time unit, if it is not the machine's rate.",
        "interruptible": "false if the run may not pause for a night or a break.",
        "transfer": "The pieces after which the next operation may begin. Blank is all.",
        "release": f"The earliest start of this operation. {_MOMENT}",
        "after": "The operations that this one waits for, such as 10|20; blank for none. "
        "Delete this column, and each waits for the one before it.",
    },
    "machines": {
        "machine": "Needed: its name.",
        "group": "Its work centre. Other tables may name the group for all its machines.",
        "count": "How many there are: 2 makes Saw 1 and Saw 2. Blank is 1.",
        "speed": "2 halves the run times, but not the setups. Blank is 1.",
        "family": "What it is set up for at the start.",
        "rate": "Money or energy for each time unit in setup or at work, for the objective total_cost.",
        "idle_rate": "The same for each time unit in which it is open and waits between two operations.",
    },
    "people": {
        "person": "Needed: a name. Each person does one thing at a time.",
        "skills": "What they can do, such as Welder|Painter, as the column needs names it.",
        "group": "Their team. The shifts and the downtime may name it for all its members.",
    },
    "tools": {
        "tool": "Needed: a mould, a fixture or a pool of workers, as the column needs names it.",
        "count": "Needed: how many there are.",
    },
    "changeovers": {
        "machine": _WHOSE,
        "from": "Needed: the family that the machine leaves; * is any other.",
        "to": "Needed: the family that comes next; * is any other.",
        "time": "Needed: the time that is added to the setup. The most exact row wins.",
    },
    "transport": {
        "from": "Needed: the machine or the group that a job leaves; * is any other.",
        "to": "Needed: the machine or the group of its next operation; * is any other.",
        "time": "Needed: the time that is added to the lag. A pair that is not listed takes none.",
    },
    "shifts": {
        "machine": f"{_OWNER} Each takes its own rows, else its group's or team's, else the blank ones. "
        "With none, it is always there.",
        "days": "Needed: Mon-Fri, or Sat|Sun. A date adds hours, as a row of the overtime does.",
        "from": "Needed: the time of day at which work begins.",
        "to": "Needed: when it ends. A shift that passes midnight belongs to the day on which it begins.",
        "count": _UNITS,
    },
    "overtime": {
        "machine": f"{_OWNER} Name the people as well as the machine if the work needs them.",
        "days": "A date, or a range such as 2027-03-06..2027-03-07. Without shifts, these are all the hours.",
        "from": "Needed: the time of day at which work begins; or, without days, its date and time.",
        "to": "Needed: when it ends, in the same form.",
        "count": _UNITS,
    },
    "downtime": {
        "machine": f"{_OWNER} Every row that fits applies, and wins over shifts and overtime.",
        "days": "Weekdays for a break that comes every week, or dates. Without from and to, the whole days.",
        "from": f"With days, a time of day. Without, when the repair or the absence begins. {_MOMENT}",
        "to": "When work can go on, in the same form.",
    },
    "precedences": {
        "before": "Needed: a job that must be complete, such as a part.",
        "after": "Needed: the job that waits for it, such as the assembly.",
        "lag": "A wait between the two, which runs through nights.",
    },
    "progress": {
        "job": "Needed: the job of work that is done, running or pinned. Delete the row if there is none.",
        "operation": "Needed: its operation.",
        "lot": "Its lot, from 1, if the job is cut into lots.",
        "machine": "Needed: the one machine that does it.",
        "mode": "Its mode, if it has several on that machine.",
        "resources": "The people and the units of tools that it holds, such as P1 + Jig 2.",
        "start": f"Needed: the first moment of work. {_MOMENT}",
        "end": "The last moment of work, if it is known.",
    },
    "settings": {
        "setting": "start is the date of time 0. time_unit is what a time of 1 is: seconds, minutes, hours "
        "or days. now is the moment before which nothing new begins. objectives may list what to minimise. "
        "interruptible is the default for that column of the operations.",
        "value": "An option on the command line wins over the value here.",
    },
}
# What only a shop that was read from another form may need.
RARE_NOTES = {
    "operations": {"sequence": "The operation's place in its route."},
    **{
        name: {
            "person": "A person or a team, in place of a machine.",
            "tool": "A tool, in place of a machine.",
        }
        for name in ("shifts", "overtime", "downtime")
    },
    "family order": {"family": "The order in which the families are numbered. It changes no schedule."},
}
