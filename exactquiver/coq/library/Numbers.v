(* Integers that Coq computes with quickly, and the numbers they stand for. *)
From Coq Require Import ZArith.
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint intdiv ssrZ zify.
From ExactQuiver Require Import Definitions.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition of_nat (n : nat) : bigZ := BigZ.of_Z (Z.of_nat n).
Definition is_positive (x : bigZ) : bool := BigZ.ltb 0 x.
Definition sum (n : nat) (f : nat -> bigZ) : bigZ := foldr BigZ.add 0%bigZ (mkseq f n).

Lemma integer0 : integer 0 = 0. Proof. by []. Qed.
Lemma integer1 : integer 1 = 1. Proof. by []. Qed.
Lemma integerD x y : integer (x + y) = integer x + integer y.
Proof. by rewrite /integer BigZ.spec_add; lia. Qed.
Lemma integerN x : integer (- x) = - integer x.
Proof. by rewrite /integer BigZ.spec_opp; lia. Qed.
Lemma integerB x y : integer (x - y) = integer x - integer y.
Proof. by rewrite /integer BigZ.spec_sub; lia. Qed.
Lemma integerM x y : integer (x * y) = integer x * integer y.
Proof. by rewrite /integer BigZ.spec_mul; lia. Qed.
Lemma integer_nat n : integer (of_nat n) = n.
Proof. by rewrite /integer BigZ.spec_of_Z; lia. Qed.
Lemma integer_eq x y : BigZ.eqb x y = (integer x == integer y).
Proof. by rewrite /integer BigZ.spec_eqb; lia. Qed.
Lemma integer_le x y : BigZ.leb x y = (integer x <= integer y).
Proof. by rewrite /integer BigZ.spec_leb; lia. Qed.
Lemma integer_lt x y : BigZ.ltb x y = (integer x < integer y).
Proof. by rewrite /integer BigZ.spec_ltb; lia. Qed.
Lemma integer_positive x : is_positive x = (0 < integer x).
Proof. exact: integer_lt. Qed.

Lemma integer_div (x : int) y c : 0 < integer c -> integer c * x <= integer y -> x <= integer (y / c).
Proof.
rewrite /integer BigZ.spec_div => c_pos le_cx.
by have := Z.div_le_lower_bound (BigZ.to_Z y) (BigZ.to_Z c) (Z_of_int x); lia.
Qed.

Lemma integer_mod x p : integer x = integer p * integer (x / p) + integer (x mod p).
Proof.
rewrite /integer BigZ.spec_div BigZ.spec_modulo; have := Z_div_mod_eq_full (BigZ.to_Z x) (BigZ.to_Z p).
by move: (Z.div _ _) (Z.modulo _ _) => q r; lia.
Qed.

Lemma invertible_indivisible K z : invertible K z -> ~~ (integer (characteristic K) %| integer z)%Z.
Proof.
apply: contra => /dvdzP[q]; rewrite /integer BigZ.spec_eqb BigZ.spec_modulo => multiple.
have -> : BigZ.to_Z z = Z.mul (Z_of_int q) (BigZ.to_Z (characteristic K)) by lia.
by rewrite Z_mod_mult.
Qed.

Definition to_nat (x : bigZ) : nat := Z.to_nat (BigZ.to_Z x).

Lemma to_nat_ge x : integer x <= to_nat x.
Proof. by rewrite /integer /to_nat; lia. Qed.

(* Proofs use only the lemmas above. Unfolding the arithmetic would slow them; the virtual machine still runs it. *)
Global Opaque integer BigZ.add BigZ.opp BigZ.sub BigZ.mul BigZ.div BigZ.modulo BigZ.eqb BigZ.leb BigZ.ltb.
Global Opaque of_nat to_nat.

Lemma big_mkseq (R : zmodType) T (F : T -> R) f n : \sum_(x <- mkseq f n) F x = \sum_(i < n) F (f i).
Proof. by rewrite big_map -(big_mkord xpredT (F \o f)) /index_iota subn0. Qed.

Lemma integer_sum n f : integer (sum n f) = \sum_(i < n) integer (f i).
Proof.
rewrite -big_mkseq /sum; elim: (mkseq f n) => [|x s IH]; first by rewrite big_nil.
by rewrite big_cons -IH -integerD.
Qed.

Definition all_below (n : nat) (p : pred nat) : bool := all p (iota 0 n).

Lemma all_belowP n p : all_below n p -> forall i, (i < n)%N -> p i.
Proof. by move/allP=> all_p i lt_in; apply: all_p; rewrite mem_iota. Qed.

Section Meaning.
Variable R : ringType.

Definition number (x : bigZ) : R := (integer x)%:~R.

Lemma number0 : number 0 = 0. Proof. by rewrite /number integer0. Qed.
Lemma number1 : number 1 = 1. Proof. by rewrite /number integer1. Qed.
Lemma numberD x y : number (x + y) = number x + number y. Proof. by rewrite /number integerD rmorphD. Qed.
Lemma numberN x : number (- x) = - number x. Proof. by rewrite /number integerN rmorphN. Qed.
Lemma numberM x y : number (x * y) = number x * number y. Proof. by rewrite /number integerM rmorphM. Qed.
Lemma number_eq x y : BigZ.eqb x y -> number x = number y. Proof. by rewrite integer_eq /number => /eqP->. Qed.

Lemma number_mod x p : number p = 0 -> number (x mod p) = number x.
Proof. by move=> p0; rewrite [RHS]/number (integer_mod x p) intrD intrM -/(number p) p0 mul0r add0r. Qed.

End Meaning.

Lemma number_neq0 K (F : extension K) z : invertible K z -> number F z != 0.
Proof. by rewrite has_characteristic; apply: invertible_indivisible. Qed.
