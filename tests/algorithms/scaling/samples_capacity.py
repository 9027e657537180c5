import exactquiver as eq

YOUNG = [[[1, 0]], [[0, 1]], [[1, -1]]]


def samples():
    return {
        "capacity": eq.capacity([[[1, 0], [0, 1]], [[0, 2], [1, 0]]], [1, -1], "1e-3"),
        "constant": eq.brascamp_lieb_constant(YOUNG, ["2/3"] * 3, "1e-3"),
        "constant not attained": eq.brascamp_lieb_constant([*YOUNG, [[1, 1]]], [1, "1/2", "1/2", 0], "1e-3"),
    }
