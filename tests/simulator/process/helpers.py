"""Small processes."""

from simulator.process.description import Process
from simulator.process.model import ProcessModel
from simulator.process.story import story_of


def task(source, to, time=0, **keys):
    return {"from": source, "to": to, "time": time, **keys}


def side_by_side(left, right, **keys):
    """Two tasks in parallel, each given as (time, other keys)."""
    tasks = {
        "fork": task("start", ["a", "b"]),
        "left": task("a", "c", left[0], **left[1]),
        "right": task("b", "d", right[0], **right[1]),
        "join": task(["c", "d"], "end"),
    }
    return {"tasks": tasks, **keys}


def shared_crew(left, right, available=None, **keys):
    """The one process that the tests compile."""
    uses = {"uses": "fitter"}
    return side_by_side(
        (left, uses), (right, uses), resources={"fitter": {"available": available}}, **keys
    )


def model(keys):
    return ProcessModel(Process.model_validate(keys))


def measures(keys):
    made = model(keys)
    return dict(zip(made.measures, made.run(1, [0], checked=True)[0], strict=True))


def spells(keys):
    """(Task, start, end) of each piece of work in one job."""
    made = model(keys)
    story = story_of(made, made.trace(1, 0, checked=True))
    return [(spell.subject, spell.start, spell.end) for spell in story.spells]
