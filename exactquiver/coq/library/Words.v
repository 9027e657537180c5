(* Arithmetic modulo a number below 2^31 in machine words, which is far quicker than with BigZ. *)
From Coq Require Import ZArith Lia Uint63.
From Bignums Require Import BigN BigZ.
From mathcomp Require Import ssreflect ssrbool ssrfun ssralg ssrint ssrZ.
From ExactQuiver Require Import Definitions Numbers Arithmetic.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Delimit Scope Z_scope with Z.

(* A word stands for its last 31 bits, so that no product overflows. *)
Local Notation low x := (PrimInt63.land x 2147483647%uint63).

Definition word (z : bigZ) := if z is BigZ.Pos (BigN.N0 w) then w else Uint63.of_Z (BigZ.to_Z z).
Definition is_short (p : bigZ) := (0 <? BigZ.to_Z p)%Z && (BigZ.to_Z p <? 2147483648)%Z.

Definition words (p : bigZ) :=
  let modulus := word p in
  @Arithmetic PrimInt63.int 0%uint63 1%uint63 (fun z => word (z mod p)%bigZ)
    (fun x y z => ((low x * low y + low z) mod modulus)%uint63) (fun x => (x =? 0)%uint63).

Lemma lowE x : to_Z (low x) = (to_Z x mod 2147483648)%Z.
Proof. by rewrite land_spec'; apply: (Z.land_ones _ 31). Qed.

Lemma wordE z : (0 <= BigZ.to_Z z < 2147483648)%Z -> to_Z (word z) = BigZ.to_Z z.
Proof.
move=> short; have : to_Z (Uint63.of_Z (BigZ.to_Z z)) = BigZ.to_Z z.
  by rewrite of_Z_spec Z.mod_small // -[wB]/9223372036854775808%Z; lia.
by case: z {short} => [[]|].
Qed.

Lemma words_model (R : comRingType) p : is_short p -> number R p = 0%R ->
  exists m : model (words p) R, forall x, exists n : ssrint.int, m x = (n%:~R)%R.
Proof.
case/andP=> /Z.ltb_lt p_pos /Z.ltb_lt p_short p0; pose f (z : Z) : R := ((int_of_Z z)%:~R)%R.
have fD x y : f (x + y)%Z = (f x + f y)%R by rewrite /f -intrD -rmorphD.
have fM x y : f (x * y)%Z = (f x * f y)%R by rewrite /f -intrM -rmorphM.
have reduced w z : to_Z w = (z mod BigZ.to_Z p)%Z -> f (to_Z (low w)) = f z.
  have range := Z.mod_pos_bound z _ p_pos; rewrite lowE => ->; rewrite Z.mod_small; last lia.
  by rewrite [in RHS](Z_div_mod_eq_full z (BigZ.to_Z p)) fD fM [f (BigZ.to_Z p)]p0 mul0r add0r.
have of_integerE z : f (to_Z (low (word (z mod p)%bigZ))) = number R z.
  have range := Z.mod_pos_bound (BigZ.to_Z z) _ p_pos.
  by apply: reduced; rewrite wordE BigZ.spec_modulo //; lia.
have fmaE x y z : f (to_Z (low (@fma (words p) x y z))) = (f (to_Z (low x)) * f (to_Z (low y)) + f (to_Z (low z)))%R.
  have range w : (0 <= to_Z (low w) < 2147483648)%Z by rewrite lowE; apply: Z.mod_pos_bound.
  rewrite -fM -fD; apply: reduced; rewrite [fma _ _ _]/= mod_spec wordE; last lia.
  rewrite add_spec mul_spec Zplus_mod_idemp_l (Z.mod_small _ wB) // -[wB]/9223372036854775808%Z.
  by move: (range x) (range y) (range z); nia.
have zeroE x : @is_zero (words p) x -> f (to_Z (low x)) = 0%R by move/eqb_correct->.
by exists (@Model (words p) R (fun x => f (to_Z (low x))) erefl erefl of_integerE fmaE zeroE) => x; eexists.
Qed.
