from exactquiver.problems.capacity import brascamp_lieb_constant, capacity

YOUNG = [[[1, 0]], [[0, 1]], [[1, -1]]]


def samples():
    return {
        "capacity": capacity([[[1, 0], [0, 1]], [[0, 2], [1, 0]]], [1, -1], "1e-3"),
        "constant": brascamp_lieb_constant(YOUNG, ["2/3"] * 3, "1e-3"),
        "constant not attained": brascamp_lieb_constant([*YOUNG, [[1, 1]]], [1, "1/2", "1/2", 0], "1e-3"),
    }
