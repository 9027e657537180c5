"""The files of a development: the data, the witness and the theorem, beside a copy of the library."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ..checker.certificate import digest_of
from ..linalg.exact import QI, QQ
from ..progress import watched
from . import syntax
from .claims import THEOREMS, Claim, Theorem, claim_of

_PROBLEM = """(* The data of the theorem in Main.v. library/Definitions.v says how to read it.
   problem digest: {digest}
{vertices} *)
From Bignums Require Import BigZ.
From mathcomp Require Import seq.
From ExactQuiver Require Import Definitions.
Local Open Scope bigZ_scope.

{definitions}
"""

_WITNESS = """(* What the search found. The theorem does not mention it, so only Coq needs to read it. *)
From Bignums Require Import BigZ.
From mathcomp Require Import seq.
From ExactQuiver Require Import Definitions Doubling Burnside Reduction Factors Bounds King.
Local Open Scope bigZ_scope.

{definitions}
"""

_MAIN = """(* The theorem, for the data in Problem.v and in the terms of library/Definitions.v. *)
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum rat algC.
From ExactQuiver Require King Filtrations Rank Stability Fields.
Require Witness.
From ExactQuiver Require Import Definitions.
Require Import Problem.

(* Leave it to the kernel to run a checker, when it meets Qed. *)
Ltac run_checker := vm_cast_no_check (erefl true).

Theorem main :
  {shapes} /\\
  forall F : extension K,
  {statement}.
Proof.
split=> [|F]; first by run_checker.
{script}
Qed.
{corollary}
Set Printing Width 400.
Print Assumptions main.
Set Printing Width 120.
Set Printing Depth 1000000.
Check main.
"""

_COROLLARY = """
(* The same over the complex algebraic numbers. *)
Definition over_algC := main.2 (Fields.{} [numClosedFieldType of algC]).
"""
_COMPLEX: dict[object, str] = {QQ: "rationals", QI: "gaussian_rationals"}


def _problem_text(claim: Claim, theorem: Theorem) -> str:
    problem, V = claim.problem, claim.V
    definitions = [
        syntax.definition("K", "base_field", syntax.base_field(V.field)),
        syntax.definition("V", "representation", syntax.representation(V, [name for _, _, name in problem["arrows"]])),
        *(syntax.definition(key, "weight", syntax.weight(claim.weight(key))) for key in claim.weights),
        *(syntax.definition(name, "seq table", syntax.bases(W)) for name, W in theorem.named.items()),
    ]
    return _PROBLEM.format(
        digest=digest_of(problem),
        vertices="\n".join(f"   vertex {v}: {syntax.remark(name)}" for v, name in enumerate(problem["vertices"])),
        definitions="\n\n".join(definitions),
    )


def _main_text(claim: Claim, theorem: Theorem) -> str:
    shapes = ["well_formed K V", *(f"weight_fits V {key}" for key in claim.weights)]
    if theorem.named:
        shapes.append(f"all (vectors_fit V) {syntax.sequence(theorem.named)}")
    embedding = _COMPLEX.get(claim.V.field)
    return _MAIN.format(
        shapes=" && ".join(shapes),
        statement=theorem.statement,
        script=theorem.script,
        corollary=_COROLLARY.format(embedding) if embedding else "",
    )


def development(certificate: Any) -> dict[str, str]:
    """The files, by relative path, of a folder where `make` has Coq prove the claim of a checked certificate."""
    claim, here = claim_of(certificate), Path(__file__).parent
    with watched(None):
        theorem = THEOREMS[claim.data["kind"]](claim)
    return {
        "Makefile": (here / "Makefile").read_text("utf-8"),
        "Problem.v": _problem_text(claim, theorem),
        "Witness.v": _WITNESS.format(definitions="\n\n".join(theorem.witness)),
        "Main.v": _main_text(claim, theorem),
        **{f"library/{path.name}": path.read_text("utf-8") for path in sorted((here / "library").glob("*.v"))},
    }
