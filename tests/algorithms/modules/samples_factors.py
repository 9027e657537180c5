"""Results about composition factors."""

from helpers import pencil

from exactquiver.problems.stability import radical_filtration


def samples():
    return {"radical": radical_filtration(pencil((1, 2), (1, 1)), [1, -1])}
