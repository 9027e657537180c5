(* The checkers for King's criterion, and the theorems that they are sound. *)
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint rat matrix vector zify.
From ExactQuiver Require Import Definitions Numbers Families Bases Bounds.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.Theory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Local Opaque weigh measure fraction.

Section King.
Variables (K : base_field) (V : representation) (sigma : weight).
Let s := numerators sigma.
Let top := standard_bases V.

Definition check_semistable (p : proof) :=
  [&& is_positive (denominator sigma), check_whole K V top, BigZ.eqb (weight_of V s top) 0 & proves K V s [::] top p 0].

Definition check_unbalanced :=
  [&& is_positive (denominator sigma), check_whole K V top & ~~ BigZ.eqb (weight_of V s top) 0].

Definition check_unstable (W : bases) :=
  [&& is_positive (denominator sigma), check_subrepresentation K V W & is_positive (weight_of V s W)].

(* With a large M, the weight M s - dim is greatest at S among the subrepresentations of S, the weight s is not
   positive on T/S, and M s + dim is not positive on V/T. *)
Variant maximality := Maximality (M : bigZ) (below middle above : proof).

Definition check_maximizers (p q : bigZ) (S T : bases) '(Maximality M below middle above) :=
  let minus := combine V M s (BigZ.opp 1) (ones V) in
  let plus := combine V M s 1 (ones V) in
  [&& [&& is_positive (denominator sigma), is_positive q, is_positive M & check_whole K V top],
      [&& check_subrepresentation K V S, check_subrepresentation K V T & check_included K V S T],
      BigZ.eqb (weight_of V s S) (weight_of V s T),
      BigZ.eqb (weight_of V s S * q) (p * denominator sigma)
    & [&& proves K V minus [::] S below (weight_of V minus S),
          proves K V s S T middle 0 & proves K V plus T top above 0]].

Variable F : extension K.
Local Notation span := (spanned F V).
Implicit Types U W : family F V.

Lemma weigh_le U W : is_positive (denominator sigma) -> (weigh sigma U <= weigh sigma W) = (measure s U <= measure s W).
Proof. by rewrite integer_positive => positive; rewrite !weighE ler_pmul2r ?ler_int // invr_gt0 ltr0z. Qed.

Lemma weigh_eq U W : is_positive (denominator sigma) -> (weigh sigma U == weigh sigma W) = (measure s U == measure s W).
Proof. by move=> positive; rewrite !eq_le !weigh_le. Qed.

Lemma weigh_nothing : weigh sigma (span [::]) = 0.
Proof. by rewrite weighE measure_nothing mul0r. Qed.

Lemma balancedE : is_positive (denominator sigma) -> check_whole K V top ->
  (weigh sigma (whole F V) == 0) = BigZ.eqb (weight_of V s top) 0.
Proof.
move=> positive full; rewrite -weigh_nothing weigh_eq // measure_nothing integer_eq integer0.
by rewrite (weight_ofE F) ?whole_independent // (measure_same _ (whole_sound F full)).
Qed.

Theorem semistable_sound p : check_semistable p -> semistable F V sigma.
Proof.
case/and4P=> positive full balanced proved; split=> [|W subW]; first by apply/eqP; rewrite balancedE.
have := proves_sound (independent_nothing K V) (whole_independent full) proved (between_ends full subW).
by rewrite -weigh_nothing weigh_le // integer0 subr_le0.
Qed.

Theorem unbalanced_sound : check_unbalanced -> weigh sigma (whole F V) <> 0 /\ ~ semistable F V sigma.
Proof. by case/and3P=> positive full; rewrite -balancedE // => /eqP unbalanced; split=> // -[]. Qed.

Theorem unstable_sound B : check_unstable B -> destabilizing sigma (span B) /\ ~ semistable F V sigma.
Proof.
case/and3P=> positive checked; have subB := subrepresentation_sound (F := F) checked.
rewrite integer_positive (weight_ofE F) ?subrepresentation_independent // => heavy.
have {}heavy : 0 < weigh sigma (span B) by rewrite ltNge -weigh_nothing weigh_le // measure_nothing -ltNge.
by split=> // -[_ /(_ _ subB)]; rewrite leNgt heavy.
Qed.

(* Cut W into its parts in S, in T/S and in V/T. If W attains the value, the first is S and the last is 0. *)
Lemma three_parts M (Z S T I : family F V) W :
  let size := measure (ones V) in
  0 < M -> between Z I S -> between S I T -> between Z I W -> measure s S = measure s T ->
  (forall X, between Z S X -> M * measure s X - size X <= M * measure s S - size S) ->
  bounded s S T 0 ->
  (forall X, between T I X -> M * measure s X + size X <= M * measure s T + size T) ->
  measure s W <= measure s S /\ (measure s W = measure s S -> included S W /\ included W T).
Proof.
move=> size M_pos ZSI STI ZWI equal below middle above.
have SXI := between_join ZSI ZWI; set X := join W S in SXI.
have [_ _ /(measure_increases (@ones_positive V)) [shrinks same_S]] := between_meet ZSI ZWI.
have [_ /(measure_increases (@ones_positive V)) [grows same_T] _] := between_join STI SXI.
have := below _ (between_meet ZSI ZWI); have := above _ (between_join STI SXI); rewrite /size => high low.
have low_le : measure s (meet W S) <= measure s S by nia.
have high_le : measure s (join X T) <= measure s T by nia.
have := middle _ (between_meet STI SXI); have := measure_modular s W S; have := measure_modular s X T.
rewrite -/X; split=> [|attained]; first by lia.
have [eq_low eq_high] : measure s (meet W S) = measure s S /\ measure s (join X T) = measure s T by lia.
rewrite eq_low ler_add2l ler_opp2 in low; rewrite eq_high ler_add2l in high.
split=> v; first by rewrite -(same_S low); apply: capvSl.
by rewrite (same_T high); apply: subv_trans (addvSl _ _) (addvSl _ _).
Qed.

Theorem maximizers_sound p q S T proofs :
  check_maximizers p q S T proofs -> maximizers sigma (fraction p q) (span S) (span T).
Proof.
case: proofs => M ? ? ? /and5P[/and4P[positive q_pos M_pos full] /and3P[checkS checkT ST]].
have [freeS freeT] := (subrepresentation_independent checkS, subrepresentation_independent checkT).
have [subS subT] := (subrepresentation_sound (F := F) checkS, subrepresentation_sound (F := F) checkT).
rewrite !integer_eq !integerM !(weight_ofE F) // => /eqP equal /eqP value /and3P[].
move=> /(proves_sound (F := F) (independent_nothing K V) freeS) below /(proves_sound (F := F) freeS freeT) middle.
move=> /(proves_sound (F := F) freeT (whole_independent full)) above.
have valueS : weigh sigma (span S) = fraction p q.
  by apply/eqP; rewrite weighE eqr_div -?intrM ?value // intr_eq0 lt0r_neq0 // -integer_positive.
suff parts W : subrepresentation W ->
    measure s W <= measure s (span S) /\
    (measure s W = measure s (span S) -> included (span S) W /\ included W (span T)).
  rewrite -valueS; split=> [||W /parts[+ _]|W /parts[_ +] /eqP]; rewrite ?weigh_le ?weigh_eq //.
    by split=> //; apply/eqP; rewrite weigh_eq // equal.
  by move=> attained /eqP.
move=> subW; apply: (@three_parts (integer M)) (between_ends full subS) _ (between_ends full subW) equal _ _ _.
- by rewrite -integer_positive.
- by have [_ _ ?] := between_ends full subT; split=> //; apply: included_sound.
- by move=> X /below; rewrite measure_nothing subr0 (weight_ofE F) // !measure_combine integerN integer1 !mulN1r.
- by rewrite -integer0.
by move=> X /above; rewrite integer0 subr_le0 !measure_combine integer1 !mul1r.
Qed.

End King.
