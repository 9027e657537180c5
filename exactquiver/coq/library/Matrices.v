(* Matrices over an arithmetic, as lists of rows. Whatever a list leaves out is 0, and [mx] gives the meaning. *)
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg matrix.
From ExactQuiver Require Import Numbers Arithmetic.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

Definition rows (A : arithmetic) := seq (seq A).

Definition pad T (default : T) n (x : seq T) := take n x ++ nseq (n - size x) default.

Lemma nth_pad_cat T (default : T) n x y i :
  nth default (pad default n x ++ y) i = if (i < n)%N then nth default x i else nth default y (i - n).
Proof.
elim: n x i => [|n IH] [|a x] [|i] //=; rewrite ltnS subSS; last exact: IH.
by rewrite nth_cat size_nseq nth_nseq if_same.
Qed.

Definition tabulate T m n (f : nat -> nat -> T) := mkseq (fun i => mkseq (f i) n) m.

Module Rows.
Section Rows.
Variable A : arithmetic.
Implicit Types M N : rows A.

Definition get M i j := nth (naught A) (nth [::] M i) j.
Definition scalar n (c : A) : rows A := mkseq (fun i => rcons (nseq i (naught A)) c) n.
Definition identity n := scalar n (one A).
(* c M + N *)
Definition add c M N : rows A := zip_onto (axpy c) [::] M N.
Definition scale c M := add c M [::].
Fixpoint combine (x : seq A) M := if (x, M) is (c :: x', row :: M') then axpy c row (combine x' M') else [::].
(* The product is told the inner dimension, and the blocks are told the height m and the width n of M. *)
Definition mul n M N : rows A := let N := take n N in [seq combine x N | x <- M].
Definition stack m M N : rows A := pad [::] m M ++ N.
Definition beside m n M N : rows A := mkseq (fun i => pad (naught A) n (nth [::] M i) ++ nth [::] N i) m.
Fixpoint transpose n M : rows A := if n is n'.+1 then map (head (naught A)) M :: transpose n' (map behead M) else [::].
Definition is_null M := all (all (@is_zero A)) M.
Definition eqb M N := is_null (add (minus_one A) N M).

End Rows.
End Rows.

Lemma get_tabulate (A : arithmetic) m n (f : nat -> nat -> A) (i : 'I_m) (j : 'I_n) :
  Rows.get (tabulate m n f) i j = f i j.
Proof. by rewrite /Rows.get !nth_mkseq. Qed.

Section Meaning.
Variables (A : arithmetic) (R : comRingType) (f : model A R).
Implicit Types M N : rows A.

Definition mx m n M : 'M[R]_(m, n) := \matrix_(i, j) f (Rows.get M i j).

Lemma mx_nil m n : mx m n [::] = 0.
Proof. by apply/matrixP=> i j; rewrite !mxE /Rows.get !nth_nil meaning0. Qed.

Lemma mx_scalar n c : mx n n (Rows.scalar n c) = (f c)%:M.
Proof.
apply/matrixP=> i j; rewrite !mxE /Rows.get nth_mkseq // nth_rcons size_nseq nth_nseq if_same -val_eqE /=.
by case: ltngtP; rewrite ?meaning0.
Qed.

Lemma mx_identity n : mx n n (Rows.identity A n) = 1%:M.
Proof. by rewrite mx_scalar meaning1. Qed.

Lemma mx_add m n c M N : mx m n (Rows.add c M N) = f c *: mx m n M + mx m n N.
Proof.
apply/matrixP=> i j; rewrite !mxE /Rows.get nth_zip_onto.
by case: ltnP => [_|/(nth_default [::])->]; rewrite ?nth_axpy // nth_nil meaning0 mulr0 add0r.
Qed.

Lemma mx_scale m n c M : mx m n (Rows.scale c M) = f c *: mx m n M.
Proof. by rewrite mx_add mx_nil addr0. Qed.

Lemma nth_combine n x M j :
  f (nth (naught A) (Rows.combine x (take n M)) j) = \sum_(k < n) f (nth (naught A) x k) * f (Rows.get M k j).
Proof.
elim: n x M => [|n IH] x M; first by rewrite big_ord0 take0; case: x => *; rewrite /= nth_nil meaning0.
case: x => [|c x]; first by rewrite big1 => [|k _]; rewrite /= nth_nil meaning0 ?mul0r.
case: M => [|row M]; first by rewrite big1 => [|k _]; rewrite /Rows.get /= !nth_nil meaning0 ?mulr0.
by rewrite big_ord_recl /= nth_axpy IH.
Qed.

Lemma nth_map_rows T (g : seq A -> T) default M i : g [::] = default -> nth default (map g M) i = g (nth [::] M i).
Proof. by move<-; elim: M i => [|x M IH] [|i] //=. Qed.

Lemma mx_mul m n p M N : mx m p (Rows.mul n M N) = mx m n M *m mx n p N.
Proof.
apply/matrixP=> i j; rewrite !mxE /Rows.get nth_map_rows // nth_combine.
by apply: eq_bigr => k _; rewrite !mxE.
Qed.

Lemma mx_stack m1 m2 n M N : mx (m1 + m2) n (Rows.stack m1 M N) = col_mx (mx m1 n M) (mx m2 n N).
Proof. by apply/matrixP=> i j; rewrite !mxE /Rows.get nth_pad_cat; case: splitP => k ->; rewrite mxE ?addKn. Qed.

Lemma mx_beside m n1 n2 M N : mx m (n1 + n2) (Rows.beside m n1 M N) = row_mx (mx m n1 M) (mx m n2 N).
Proof.
apply/matrixP=> i j; rewrite !mxE /Rows.get nth_mkseq // nth_pad_cat.
by case: splitP => k ->; rewrite mxE ?addKn.
Qed.

Lemma mx_transpose m n M : mx n m (Rows.transpose n M) = (mx m n M)^T.
Proof.
apply/matrixP=> -[j lt_j] i; rewrite !mxE /Rows.get /=; congr (f _).
by elim: n j lt_j M => [|n IH] [|j] //= lt_j M; rewrite ?IH // nth_map_rows // ?nth_behead ?nth0.
Qed.

Lemma mx_null m n M : Rows.is_null M -> mx m n M = 0.
Proof.
move/(all_nthP [::])=> null; apply/matrixP=> i j; rewrite !mxE /Rows.get.
case: (ltnP i (size M)) => [/null/(all_nthP (naught A)) row|/(nth_default [::])->]; last by rewrite nth_nil meaning0.
by case: (ltnP j (size (nth [::] M i))) => [/row/meaning_zero|/(nth_default (naught A))->]; rewrite ?meaning0.
Qed.

Lemma mx_eq m n M N : Rows.eqb M N -> mx m n M = mx m n N.
Proof. by move/(mx_null m n)/eqP; rewrite mx_add meaningN1 scaleN1r addrC subr_eq0 => /eqP. Qed.

End Meaning.
