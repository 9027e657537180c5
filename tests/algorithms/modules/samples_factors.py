"""Results about composition factors."""

from helpers import hidden, pencil

import exactquiver as eq


def samples():
    return {
        "radical": eq.radical_filtration(pencil((1, 2), (1, 1)), [1, -1]),
        "classes of factors": eq.jordan_holder(hidden(pencil((1, 2), (2, 1))).change_field("GF(3)"), [1, -1]),
    }
