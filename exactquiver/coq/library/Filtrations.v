(* The checkers for a Harder-Narasimhan filtration and for dimension vectors, and the theorems that they are sound. *)
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat matrix vector zify.
From ExactQuiver Require Import Definitions Numbers Families Bases Bounds.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.Theory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Local Opaque weigh measure.

Lemma ratios_le (R : numFieldType) (a b c d p q : R) : 0 < b -> 0 < d -> 0 < p -> 0 < q ->
  ((a / p) / (b / q) <= (c / p) / (d / q)) = (a * d <= c * b).
Proof.
move=> b_pos d_pos p_pos q_pos; rewrite (invfM b) (invfM d) (mulrACA a) (mulrACA c).
rewrite ler_pmul2r; last by rewrite divr_gt0 ?invr_gt0.
by rewrite ler_pdivr_mulr // mulrAC ler_pdivl_mulr.
Qed.

Section Filtrations.
Variables (K : base_field) (V : representation) (sigma tau : weight).
Let s := numerators sigma.
Let t := numerators tau.

Definition rise w L U := (weight_of V w U - weight_of V w L)%bigZ.

(* U/L is semistable if the weight t(U/L) s - s(U/L) t is not positive on it. *)
Definition check_factor L U p :=
  [&& check_included K V L U, is_positive (rise t L U)
    & proves K V (combine V (rise t L U) s (- rise s L U) t) L U p 0].

Definition check_descent L M U := BigZ.ltb (rise s M U * rise t L M) (rise s L M * rise t M U).

Definition check_harder_narasimhan (steps : seq bases) (proofs : seq proof) :=
  let B := nth [::] ([::] :: steps) in let k := size steps in
  [&& [&& is_positive (denominator sigma), is_positive (denominator tau)
        & all_below (order V) (fun v => (0 < dim V v)%N ==> is_positive (item t v))],
      check_whole K V (B k),
      all_below k.+1 (fun j => check_subrepresentation K V (B j)),
      all_below k (fun j => check_factor (B j) (B j.+1) (nth BySigns proofs j))
    & all_below k.-1 (fun j => check_descent (B j) (B j.+1) (B j.+2))].

Definition check_dimensions (steps : seq bases) (vectors : seq (seq nat)) :=
  all (independent K V) steps && (map (ranks V) steps == vectors).

Variable F : extension K.
Local Notation span := (spanned F V).

Theorem dimensions_sound steps vectors :
  check_dimensions steps vectors -> [seq dimension_vector (span B) | B <- steps] = vectors.
Proof. by case/andP=> + /eqP<-; elim: steps => //= B steps IH /andP[/(ranksE F)-> /IH->]. Qed.

Lemma riseE w L U :
  independent K V L -> independent K V U -> integer (rise w L U) = measure w (span U) - measure w (span L).
Proof. by move=> freeL freeU; rewrite integerB !(weight_ofE F). Qed.

Section Slopes.
Hypotheses (sigma_pos : 0 < integer (denominator sigma)) (tau_pos : 0 < integer (denominator tau)).
Hypothesis t_pos : positive_on_support V t.

Lemma slope_le (L U L' U' : family F V) :
  0 < measure t U - measure t L -> 0 < measure t U' - measure t L' ->
  (slope sigma tau L U <= slope sigma tau L' U') =
  ((measure s U - measure s L) * (measure t U' - measure t L') <=
   (measure s U' - measure s L') * (measure t U - measure t L)).
Proof.
move=> pos pos'; rewrite /slope !weigh_difference -(ler_int [numDomainType of rat]) !intrM.
by apply: ratios_le; rewrite ltr0z.
Qed.

(* The families are given up to [same], since [zero] and [spanned [::]] are different functions. *)
Lemma factor_sound L U p (L' U' : family F V) :
  independent K V L -> independent K V U -> same L' (span L) -> same U' (span U) ->
  check_factor L U p -> semistable_factor sigma tau L' U'.
Proof.
move=> freeL freeU eqL eqU /and3P[/(included_sound F) LU + /(proves_sound (F := F) freeL freeU) proved].
rewrite integer_positive riseE // -(measure_same _ eqL) -(measure_same _ eqU) => nonzero.
split=> [v|/(measure_same t)|W subW LW WU proper]; [by rewrite eqL eqU | lia |].
have [_ strict] := measure_increases t_pos LW.
rewrite slope_le //; last by rewrite subr_gt0 ltNge; apply/negP=> /strict.
have /proved : between (span L) (span U) W by split=> // v; rewrite -?eqL -?eqU.
by rewrite !measure_combine integerN integer0 !riseE // !(measure_same _ eqL) !(measure_same _ eqU); lia.
Qed.

End Slopes.

Theorem harder_narasimhan_sound steps proofs :
  check_harder_narasimhan steps proofs -> harder_narasimhan sigma tau [seq span B | B <- steps].
Proof.
rewrite /check_harder_narasimhan /harder_narasimhan size_map.
set B := nth [::] _; set W := nth (zero F V) _; set k := size steps.
case/and5P=> /and3P[]; rewrite !integer_positive => sigma_pos tau_pos /all_belowP signs full.
move=> /all_belowP closed /all_belowP factors /all_belowP descents.
have t_pos : positive_on_support V t.
  by move=> v; case: (ltnP v (order V)) => [/signs/implyP|/dim_beyond->//]; rewrite integer_positive.
have WB j : (j <= k)%N -> same (W j) (span (B j)).
  by case: j => [_ v|j lt_jk]; rewrite /W /B /= ?span_nothing ?(nth_map [::]).
have free j : (j <= k)%N -> independent K V (B j) by move/closed/subrepresentation_independent.
have riseW w j : (j < k)%N -> integer (rise w (B j) (B j.+1)) = measure w (W j.+1) - measure w (W j).
  by move=> lt_jk; rewrite riseE ?free ?(measure_same _ (WB _ _)) // ltnW.
have rises j : (j < k)%N -> 0 < measure t (W j.+1) - measure t (W j).
  by move=> lt_jk; rewrite -riseW // -integer_positive; case/and3P: (factors j lt_jk).
split=> [v /t_pos positive|v|j le_jk a Va x|j lt_jk|j lt_jk].
- by rewrite divr_gt0 ?ltr0z.
- by rewrite WB // whole_sound.
- by rewrite !WB //; apply: (subrepresentation_sound (closed j le_jk)).
- by apply: factor_sound (factors j lt_jk); rewrite // ?free //; try apply: WB; rewrite // ltnW.
have /descents : (j < k.-1)%N by lia.
by rewrite /check_descent integer_lt !integerM !riseW ?ltNge ?slope_le ?rises // ltnW.
Qed.

End Filtrations.
