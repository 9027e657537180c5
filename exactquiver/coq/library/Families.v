(* The lattice of subrepresentations, integer weights on it, and bounds for a weight on an interval of it. *)
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat matrix vector zify.
From ExactQuiver Require Import Definitions Numbers.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.Theory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Families.
Variables (K : base_field) (F : extension K) (V : representation).
Implicit Types (L M U W : family F V) (s t : seq bigZ).

Local Notation order := (order V).

(* Integer weights: a s + b t, and the weight that counts dimensions. *)
Definition combine a s b t := mkseq (fun v => a * item s v + b * item t v)%bigZ order.
Definition ones := mkseq (fun _ => 1%bigZ) order.

Definition measure s W : int := \sum_(v < order) integer (item s v) * (\dim (W v))%:Z.

Lemma measure_combine a s b t W : measure (combine a s b t) W = integer a * measure s W + integer b * measure t W.
Proof.
rewrite /measure !mulr_sumr -big_split; apply: eq_bigr => v _ /=.
by rewrite {1}/item nth_mkseq // integerD !integerM mulrDl !mulrA.
Qed.

Lemma measure_ones W : measure ones W = \sum_(v < order) (\dim (W v))%:Z.
Proof. by apply: eq_bigr => v _; rewrite /item nth_mkseq // integer1 mul1r. Qed.

Lemma weighE sigma W : weigh sigma W = (measure (numerators sigma) W)%:~R / (integer (denominator sigma))%:~R.
Proof. by rewrite rmorph_sum mulr_suml; apply: eq_bigr => v _; rewrite rmorphM mulrAC. Qed.

Lemma weigh_difference sigma L U : weigh sigma U - weigh sigma L =
  (measure (numerators sigma) U - measure (numerators sigma) L)%:~R / (integer (denominator sigma))%:~R.
Proof. by rewrite rmorphB mulrBl; congr (_ - _); apply: weighE. Qed.

Lemma measure_same s U W : same U W -> measure s U = measure s W.
Proof. by move=> UW; apply: eq_bigr => v _; rewrite UW. Qed.

Lemma dimv_whole v : \dim (whole F V v) = dim V v.
Proof. by rewrite dimvf; apply: muln1. Qed.

Lemma dimv_le W v : (\dim (W v) <= dim V v)%N.
Proof. by rewrite (leq_trans (dimvS (subvf _))) // dimv_whole. Qed.

Lemma dim_beyond v : (order <= v)%N -> dim V v = 0%N.
Proof. exact: nth_default. Qed.

Lemma family_beyond W v : (order <= v)%N -> W v = 0%VS.
Proof. by move/dim_beyond=> empty; apply/eqP; rewrite -dimv_eq0 -leqn0 (leq_trans (dimv_le W v)) ?empty. Qed.

Definition positive_on_support t := forall v, (0 < dim V v)%N -> 0 < integer (item t v).

Lemma ones_positive : positive_on_support ones.
Proof. by move=> v; case: (ltnP v order) => [?|/dim_beyond->]; rewrite // /item nth_mkseq. Qed.

(* A positive weight increases strictly along inclusions. *)
Lemma measure_increases t U W :
  positive_on_support t -> included U W -> measure t U <= measure t W /\ (measure t W <= measure t U -> same U W).
Proof.
move=> t_pos UW; pose gap v : int := integer (item t v) * ((\dim (W v))%:Z - (\dim (U v))%:Z).
have gapP v : 0 <= gap v /\ (gap v = 0 -> \dim (W v) <= \dim (U v))%N.
  have := dimvS (UW v); have := dimv_le W v; rewrite /gap.
  move: (\dim (W v)) (\dim (U v)) => w u; case: (posnP (dim V v)) => [->|/t_pos]; last by nia.
  by case: w u => [|?] [|?] //; rewrite subrr mulr0.
have total : \sum_(v < order) gap v = measure t W - measure t U.
  by rewrite -sumrB; apply: eq_bigr => v _; apply: mulrBr.
have gaps_ge0 (v : 'I_order) : true -> 0 <= gap v by case: (gapP v).
have le_UW : measure t U <= measure t W by rewrite -subr_ge0 -total sumr_ge0.
split=> // WU v.
apply/eqP; rewrite eqEdim UW /=; case: (ltnP v order) => [lt_v|/(family_beyond W)->]; last by rewrite dimv0.
by apply/(gapP v).2/(psumr_eq0P gaps_ge0 _ (i := Ordinal lt_v)) ; rewrite // total; lia.
Qed.

Definition meet U W : family F V := fun v => (U v :&: W v)%VS.
Definition join U W : family F V := fun v => (U v + W v)%VS.

Lemma measure_modular s U W : measure s (join U W) + measure s (meet U W) = measure s U + measure s W.
Proof. by rewrite -!big_split; apply: eq_bigr => v _; rewrite /= -!mulrDr -!PoszD dimv_sum_cap. Qed.

Definition between L U W := [/\ subrepresentation W, included L W & included W U].

Lemma between_meet L U M W : between L U M -> between L U W -> between L M (meet W M).
Proof.
case=> subM LM _ [subW LW _]; split=> [a Va x /memv_capP[Wx Mx]|v|v]; last exact: capvSr.
  by rewrite memv_cap subW ?subM.
by rewrite subv_cap LW LM.
Qed.

Lemma between_join L U M W : between L U M -> between L U W -> between M U (join W M).
Proof.
case=> subM _ MU [subW _ WU]; split=> [a Va _ /memv_addP[x Wx [y My ->]]|v|v]; [|exact: addvSr|].
  by rewrite mulmxDr memv_add ?subW ?subM.
by rewrite subv_add WU MU.
Qed.

(* Each subrepresentation of U/L has weight at most b. *)
Definition bounded s L U (b : int) := forall W, between L U W -> measure s W - measure s L <= b.

(* W/L is an extension of (W + M)/M by the intersection of W/L with M/L. *)
Lemma bounded_extension s L M U b c : between L U M -> bounded s L M b -> bounded s M U c -> bounded s L U (b + c).
Proof.
move=> LMU lower upper W LWU; have := measure_modular s W M.
by have := lower _ (between_meet LMU LWU); have := upper _ (between_join LMU LWU); lia.
Qed.

End Families.
