"""Forged Dulmage-Mendelsohn decompositions."""

from forging import forgery, row


def decomposition(pattern, matching, levels, blocks):
    return {
        "format": "exactquiver-certificate/3",
        "problem": {"columns": len(levels), "pattern": list(map(row, pattern))},
        "claim": {"kind": "dulmage-mendelsohn", "blocks": blocks, "matching": row(matching), "levels": row(levels)},
        "proof": {},
    }


@forgery("pattern-sorted")
def an_entry_counted_twice():
    return decomposition([[0, 0]], [0], [1], 1)


@forgery("matching-entry")
def a_zero_matrix_of_rank_one():
    return decomposition([[]], [0], [1], 1)


@forgery("matching-distinct")
def a_column_that_is_square():
    return decomposition([[0], [0]], [0, 0], [1], 1)


@forgery("unmatched-column")
def a_row_that_is_square():
    return decomposition([[]], [-1], [1], 1)


@forgery("block-triangular")
def a_full_matrix_in_two_blocks():
    return decomposition([[0, 1], [0, 1]], [0, 1], [1, 2], 2)


@forgery("block-triangular")
def a_matching_that_is_not_maximum():
    return decomposition([[0]], [-1], [0], 0)


@forgery("block-nonempty")
def one_block_too_many():
    return decomposition([[0]], [0], [1], 2)


@forgery("underdetermined")
def a_square_block_called_underdetermined():
    return decomposition([[0]], [0], [0, 0], 0)


@forgery("overdetermined")
def a_square_block_called_overdetermined():
    return decomposition([[0], []], [0, -1], [1], 0)


@forgery("block-irreducible")
def an_upper_triangle_in_one_block():
    return decomposition([[0, 1], [1]], [0, 1], [1, 1], 1)


@forgery("block-irreducible")
def a_lower_triangle_in_one_block():
    return decomposition([[0], [0, 1]], [0, 1], [1, 1], 1)


@forgery("range")
def a_level_past_the_last():
    return decomposition([[0]], [0], [2], 0)
