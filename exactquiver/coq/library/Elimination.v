(* Gauss and Jordan's elimination over a finite field. Nothing is proved of it: its result is checked by products. *)
From Coq Require Import ZArith.
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg matrix.
From ExactQuiver Require Import Arithmetic Matrices.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(* A finite field, with its elements numbered from 0, and an image of the generator of the base field. *)
Record working := Working { scalars :> arithmetic; cardinal : bigZ; decode : bigZ -> scalars; root : scalars }.

Section Elimination.
Variable A : working.

Fixpoint power (x : A) (n : positive) : A :=
  match n with
  | xH => x
  | xO n' => power (times x x) n'
  | xI n' => times x (power (times x x) n')
  end.

Definition inverse : A -> A := let n := Z.to_pos (BigZ.to_Z (cardinal A - 2)%bigZ) in fun x => power x n.

(* Clear m columns, and drop each when it is done. *)
Fixpoint eliminate (invert : A -> A) m (finished rest : rows A) : rows A * rows A :=
  if m is m'.+1 then
    let i := find (fun x => ~~ is_zero (head (naught A) x)) rest in let chosen := nth [::] rest i in
    let pivot := axpy (invert (head (naught A) chosen)) (behead chosen) [::] in
    let opposite := axpy (minus_one A) pivot [::] in
    let cleared x := axpy (head (naught A) x) opposite (behead x) in
    eliminate invert m' (rcons (map cleared finished) pivot) (map cleared (take i rest ++ drop i.+1 rest))
  else (finished, rest).

(* For an m x n matrix P of rank m: a right inverse L, and a matrix K with n - m columns and P K = 0. *)
Definition split_off m n (P : rows A) : option (rows A * rows A) :=
  let (L, K) := eliminate inverse m [::] (Rows.beside n m (Rows.transpose n P) (Rows.identity A n)) in
  let (L, K) := (Rows.transpose n L, Rows.transpose n K) in
  if Rows.eqb (Rows.mul n P L) (Rows.identity A m) && Rows.is_null (Rows.mul n P K) then Some (L, K) else None.

Lemma split_off_sound R (f : model A R) m n P L K : split_off m n P = Some (L, K) ->
  mx f m n P *m mx f n m L = 1%:M /\ forall c, mx f m n P *m mx f n c K = 0.
Proof.
rewrite /split_off; case: (eliminate _ _ _ _) => L' K'; case: andP => // -[right_inverse null] [<- <-].
by split=> [|c]; rewrite -mx_mul ?(mx_eq _ _ _ right_inverse) ?mx_identity // mx_null.
Qed.

End Elimination.
