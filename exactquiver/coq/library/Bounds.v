(* Proofs of an upper bound for the weight of the subrepresentations of U/L, and the function that checks them. *)
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint matrix vector zify.
From ExactQuiver Require Import Definitions Numbers Families Bases Factors.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Inductive proof :=
  (* At best, take everything where the weight is positive and nothing elsewhere. *)
  | BySigns
  | ByDoubling (witness : doubling)
  (* Add the bounds for M/L and U/M. *)
  | ByFlag (M : bases) (lower upper : proof)
  (* c s = a t + (c s - a t), with a proof for t and one for the rest. *)
  | ByCombination (c a : bigZ) (t : seq bigZ) (first rest : proof).

Section Bounds.
Variables (K : base_field) (V : representation).

Definition positive_part s L U :=
  sum (order V) (fun v => if is_positive (item s v) then item s v * of_nat (gap L U v) else 0)%bigZ.

Fixpoint bound (s : seq bigZ) (L U : bases) (p : proof) : option bigZ :=
  match p with
  | BySigns => Some (positive_part s L U)
  | ByDoubling witness => if check_doubling K V L U witness s then Some 0%bigZ else None
  | ByFlag M lower upper =>
      if [&& check_subrepresentation K V M, check_included K V L M & check_included K V M U] then
        if (bound s L M lower, bound s M U upper) is (Some x, Some y) then Some (x + y)%bigZ else None
      else None
  | ByCombination c a t first rest =>
      if is_positive c && is_positive a then
        if (bound t L U first, bound (combine V c s (- a) t) L U rest) is (Some x, Some y)
        then Some ((a * x + y) / c)%bigZ else None
      else None
  end.

Definition proves s L U p (b : bigZ) := if bound s L U p is Some x then BigZ.leb x b else false.

Variable F : extension K.
Local Notation span := (spanned F V).

Lemma signs_sound s L U :
  independent K V L -> independent K V U -> bounded s (span L) (span U) (integer (positive_part s L U)).
Proof.
move=> freeL freeU W LWU; rewrite integer_sum -sumrB; apply: ler_sum => v _.
have := dim_between freeL freeU LWU v; rewrite independent_dim // integer_positive /gap.
by case: ltrP; rewrite ?integerM ?integer_nat ?integer0; nia.
Qed.

Lemma bound_sound p s L U b :
  independent K V L -> independent K V U -> bound s L U p = Some b -> bounded s (span L) (span U) (integer b).
Proof.
elim: p s L U b => [|witness|M p IHp q IHq|c a t p IHp q IHq] s L U b freeL freeU /=.
- by case=> <-; apply: signs_sound.
- by case: ifP => // doubled [<-] W LWU; rewrite integer0; apply: doubling_sound doubled.
- case: and3P => // -[subM LM MU]; have freeM := subrepresentation_independent subM.
  case def_x: (bound _ _ _ p) => [x|] //; case def_y: (bound _ _ _ q) => [y|] // [<-]; rewrite integerD.
  apply: bounded_extension (IHp _ _ _ _ freeL freeM def_x) (IHq _ _ _ _ freeM freeU def_y).
  by split; [apply: subrepresentation_sound | apply: included_sound ..].
case: andP => // -[]; rewrite !integer_positive => c_pos a_pos.
case def_x: (bound _ _ _ p) => [x|] //; case def_y: (bound _ _ _ q) => [y|] // [<-] W LWU.
apply: integer_div => //; have := IHp _ _ _ _ freeL freeU def_x W LWU; have := IHq _ _ _ _ freeL freeU def_y W LWU.
by rewrite !measure_combine integerD integerM integerN; nia.
Qed.

Lemma proves_sound p s L U b :
  independent K V L -> independent K V U -> proves s L U p b -> bounded s (span L) (span U) (integer b).
Proof.
rewrite /proves => freeL freeU; case def_x: (bound _ _ _ _) => [x|] //; rewrite integer_le => le_xb W LWU.
by have := bound_sound freeL freeU def_x LWU; lia.
Qed.

End Bounds.
