(* A working field GF(p)[b]/(g), and a reduction to it from any field F that contains the base field.

   The ring is Z[a, b]. It goes up into the field F(b) of rational functions, and down by sending a to a root of its
   minimal polynomial. A polynomial that vanishes at a in F vanishes at that root, so no lift of 1 goes up to 0.
   Neither p nor g has to be proved prime: some field has p = 0 and a root of g, and that field serves. *)
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint intdiv zmodp poly polydiv countalg finalg closed_field.
From mathcomp Require Import generic_quotient fraction.
From ExactQuiver Require Import Definitions Numbers Arithmetic Words Elimination Spaces.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory.
Local Open Scope ring_scope.

(* b^degree is the polynomial [relation] in b, and a goes to the polynomial [image]. *)
Record working_field := WorkingField { modulus : bigZ; degree : nat; relation : seq bigZ; image : seq bigZ }.

Definition prime_field p := if is_short p then words p else residues p.

Fixpoint digits p count (z : bigZ) := if count is count'.+1 then z :: digits p count' (z / p)%bigZ else [::].

Definition working_of '(WorkingField p d r a) : working :=
  let B := prime_field p in let load := map (of_integer B) in
  if (d <= 1)%N then @Working B p (of_integer B) (of_integer B (item a 0)) else
  let r := load r in let A := polynomials (fun x => remainder (size x) (one B) d r x) (all (@is_zero B)) in
  @Working A (p ^ of_nat d)%bigZ (fun z => load (digits p d z)) (load a).

Definition reduce (A : working) : seq bigZ -> A := foldr (fun c x => fma x (root A) (of_integer A c)) (naught A).

Definition check_field (K : base_field) (w : working_field) :=
  let A := working_of w in let leading := of_integer A (last 0%bigZ (polynomial K)) in
  [&& BigZ.ltb 1 (modulus w), (size (relation w) <= degree w)%N, is_zero (of_integer A (characteristic K)),
      is_zero (reduce A (polynomial K)) & is_zero (fma leading (inverse leading) (minus_one A))].

Lemma meaning_reduce (A : working) R (m : model A R) x : m (reduce A x) = evaluate (m (root A)) (map integer x).
Proof.
rewrite /evaluate horner_Poly; elim: x => [|c x IH] /=; first exact: meaning0.
by rewrite meaning_fma IH meaning_integer.
Qed.

Lemma field_modulo p : 1 < integer p -> exists k : closedFieldType, number k p = 0.
Proof.
rewrite /number; case: (integer p) => // n; rewrite ltz_nat => /pdiv_prime/char_Fp char_q.
have [k [f _]] := countable_algebraic_closure [countFieldType of 'F_(pdiv n)].
by exists k; apply/eqP; rewrite -pmulrn -(dvdn_charf (rmorph_char f char_q)) pdiv_dvd.
Qed.

Lemma prime_field_model (R : comRingType) p : number R p = 0 ->
  exists m : model (prime_field p) R, forall x, exists n : int, m x = n%:~R.
Proof.
rewrite /prime_field; case: ifP => [|_ p0]; first exact: words_model.
by exists (residues_model p0) => x; exists (integer x).
Qed.

(* All that the arithmetic computes lies in the ring that b generates. *)
Lemma working_model w : 1 < integer (modulus w) -> (size (relation w) <= degree w)%N ->
  exists (k : fieldType) (b : k) (m : model (working_of w) k), forall x, exists c, m x = evaluate b c.
Proof.
case: w => p d r a /field_modulo[k /prime_field_model[m integral]] short; rewrite /working_of.
case: leqP => [_|/ltnW d_pos].
  exists k, 0, m => x; have [n ->] := integral x.
  by exists [:: n]; rewrite /evaluate horner_Poly /= mul0r add0r.
pose f := Poly [seq n%:~R : k | n <- map integer r]; have [b] := solve_monicpoly (nth 0 f) d_pos.
rewrite -horner_coef_wide ?(leq_trans (size_Poly _)) ?size_map // -/(evaluate b _) -(value_integers m).
rewrite -[b ^+ d]mul1r -(meaning1 m) => related.
have tidyK x : value_at m b (remainder (size x) (one _) d (map (of_integer _) r) x) = value_at m b x.
  by have [j ->] := value_remainder (size x) x related; rewrite meaning1 expr1n mul1r.
exists k, b, (polynomials_model tidyK (value_zero m b)); rewrite /=.
elim=> [|x s [c IH]]; first by exists [::]; rewrite /evaluate horner_Poly.
by have [n def_n] := integral x; exists (n :: c); rewrite /= IH def_n /evaluate !horner_Poly.
Qed.

Definition substitute (R : comRingType) (a : R) : {rmorphism {poly int} -> R} :=
  [rmorphism of horner_morph (fun n : int => mulrC a n%:~R)].

Lemma substitute_Poly (R : comRingType) (a : R) c : substitute a (Poly c) = evaluate a c.
Proof. by rewrite /= /horner_morph map_Poly. Qed.

Local Opaque substitute.

Section Reduction.
Variables (K : base_field) (F : extension K).

(* Divide by the minimal polynomial. The remainder vanishes at the generator, so it is 0 in the base field. *)
Lemma vanishes_at_root (k : fieldType) (r : k) q :
  number k (characteristic K) = 0 -> evaluate r (map integer (polynomial K)) = 0 ->
  number k (last 0%bigZ (polynomial K)) != 0 -> substitute (generator F) q = 0 -> substitute r q = 0.
Proof.
move=> p0 root_r leading q0; have root_a := is_root F; pose f := Poly (map integer (polynomial K)).
rewrite -!substitute_Poly -/f in root_r root_a.
have lead_f : last 0 (map integer (polynomial K)) = integer (last 0%bigZ (polynomial K)).
  by rewrite -(last_map integer) integer0.
have def_f : f = map integer (polynomial K) :> seq int.
  by apply: (@PolyK _ 0); rewrite lead_f; apply: contra_neq leading; rewrite /number => ->.
have {}leading : (lead_coef f)%:~R != 0 :> k by rewrite lead_coefE nth_last def_f lead_f.
have f_neq0 : f != 0 by apply: contra_neq leading => ->; rewrite lead_coef0.
have divided (R : comRingType) (a : R) : substitute a f = 0 ->
    evaluate a (q %% f) = (lead_coef f ^+ scalp q f)%:~R * substitute a q.
  move=> root_f; have /(congr1 (substitute a)) := Pdiv.Idomain.divp_eq q f.
  rewrite rmorphD rmorphM root_f mulr0 add0r -substitute_Poly polyseqK => <-.
  by rewrite -[X in X *: q]intz scaler_int rmorphMz mulrzl.
have : all (dvdz (integer (characteristic K))) (q %% f).
  by apply: (@is_minimal _ F); rewrite ?divided // ?q0 ?mulr0 // -(size_map integer) -def_f ltn_modp.
move=> divisible; apply: (mulfI (expf_neq0 (scalp q f) leading)); rewrite mulr0 -rmorphX -divided //.
rewrite /evaluate horner_Poly; elim: (polyseq _) divisible => //= n c IH /andP[/dvdzP[j ->] /IH->].
by rewrite intrM -/(number k _) p0 mul0r mulr0 addr0.
Qed.

Lemma rational_functions : exists (E : fieldType) (f : {rmorphism {poly F} -> E}), forall q, f q = 0 -> q = 0.
Proof.
exists [fieldType of {fraction {poly F}}], [rmorphism of @FracField.tofrac _] => q /eqP.
by rewrite tofrac_eq0 => /eqP.
Qed.

(* F lies in the upper field, and each exact number has a lift that goes down to what [reduce] computes. *)
Definition reduces (A : working) (R : reduction A) (embed : {rmorphism F -> upper R}) :=
  forall x : exact K, exists2 y, down R y = residue R (reduce A x) & up R y = embed (exact_model F x).

Theorem reduction_exists w : check_field K w -> exists (R : reduction (working_of w)) embed, @reduces _ R embed.
Proof.
case/and5P; rewrite integer_lt integer1 => /working_model/[apply] -[k [b [m generated]]].
move=> /(meaning_zero m) + /(meaning_zero m) + /(meaning_zero m) /eqP.
rewrite meaning_reduce meaning_fma meaningN1 !meaning_integer subr_eq0; set r := m (root _) => p0 root_r unit.
have leading : number k (last 0%bigZ (polynomial K)) != 0.
  by apply: contraTneq unit => ->; rewrite mul0r eq_sym oner_eq0.
have [E [f injective]] := rational_functions.
pose ascend := [rmorphism of f \o map_poly (substitute (generator F))].
pose descend := [rmorphism of horner_morph (fun q => mulrC b (substitute r q))].
have lift x : {y | descend y = m x}.
  apply: sig_eqW; have [c ->] := generated x; exists (Poly [seq n%:~R | n <- c]).
  by rewrite /= /horner_morph map_Poly -map_comp (eq_map (rmorph_int (substitute r))).
have proper y : descend y = 1 -> ascend y != 0.
  move=> /eqP; apply: contraTneq => /injective/polyP y0; rewrite /= /horner_morph.
  suff -> : map_poly (substitute r) y = 0 by rewrite horner0 eq_sym oner_eq0.
  by apply/polyP=> i; have := y0 i; rewrite !coef_map !coef0; apply: vanishes_at_root.
exists (Reduction lift proper), [rmorphism of f \o polyC] => x; exists (Poly (map integer x))%:P.
  by rewrite meaning_reduce /= horner_morphC -substitute_Poly.
by rewrite exact_meaning /= map_polyC -substitute_Poly.
Qed.

End Reduction.
