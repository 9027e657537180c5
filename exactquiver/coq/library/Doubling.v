(* The rule of doubling: its three constructions, and the run of a plan. Scalars are drawn as in the specification.

   A state is a space C with maps into it, its ports, from the sum S of the spaces at the sinks. For a subrepresentation
   W, it *promises* an integer b if C has a subspace of dimension at most -b that holds the image of W under each port.
   Vectors are rows here, so a product of matrices reads in travelling order. *)
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint zify.
From ExactQuiver Require Import Definitions Numbers Arithmetic Matrices Elimination Spaces.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.Theory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Record plan := Plan { target : seq bigZ; route : seq nat; port_count : nat; spare : nat; seed : bigZ }.

(* A representation over the working field. An arrow is its tail, its head and its matrix. *)
Record module (A : arithmetic) := Module { vertex_count : nat; size_at : nat -> nat; links : seq (nat * nat * rows A) }.
Definition link A (M : module A) a := nth (0%N, 0%N, [::]) (links M) a.
Definition vertices A (M : module A) := iota 0 (vertex_count M).

Definition reversed A (M : module A) := [seq (a.1.2, a.1.1, Rows.transpose (size_at M a.1.2) a.2) | a <- links M].

Record state (A : arithmetic) := State { width : nat; ports : seq (rows A) }.

Section Doubling.
Variables (A : working) (M : module A) (p : plan).
Local Notation d := (size_at M).
Local Notation n := (vertex_count M).
Local Notation k := (port_count p).
Local Notation scalar c i := (nth (naught A) c i).

(* Some scalars, and the next seed. *)
Fixpoint draw (count : nat) (x : bigZ) : seq A * bigZ :=
  if count is count'.+1 then
    let x := BigZ.land (6364136223846793005 * x + 1442695040888963407) 18446744073709551615 in
    let (c, last) := draw count' x in (decode A (1 + BigZ.shiftr x 32 mod (cardinal A - 1))%bigZ :: c, last)
  else ([::], x).

Definition is_sink v := BigZ.ltb (item (target p) v) 0.
Definition sinks := filter is_sink (vertices M).
Definition sink_size := total d sinks.

(* A sweep has a combination of path maps from each vertex to S. *)
Definition pass (X : seq (rows A)) '(a, c) :=
  let: (t, h, N) := link M a in set_nth [::] X t (Rows.add c (Rows.mul (d h) N (nth [::] X h)) (nth [::] X t)).
Definition sweep (c : seq A) :=
  let sinks := sinks in
  let X := mkseq (fun v => Rows.scale (scalar c (index v sinks)) (inclusion A d v sinks)) n in
  let c := drop (size sinks) c in let X := foldl pass X (zip (route p) c) in
  let c := drop (size (route p)) c in mkseq (fun v => Rows.scale (scalar c v) (nth [::] X v)) n.

(* Start: C is 1 + spare copies of S. *)
Definition start (c : seq A) :=
  let m := (spare p).+1 in let s := sink_size in let copies := iota 0 m in
  State (total (fun=> s) copies)
    (mkseq (fun i => into s (fun=> s) (fun j => Rows.scale (scalar c (i * m + j)) (Rows.identity A s)) copies) k).

(* Sum. *)
Definition joined (x y : state A) :=
  let beside := Rows.beside sink_size (width x) in
  State (width x + width y) ([seq beside P [::] | P <- ports x] ++ [seq beside [::] P | P <- ports y]).

(* Quotient, by e(v) copies of each V(v). *)
Section Quotient.
Variables (sweeps : seq (seq (rows A))) (e : nat -> nat) (x : state A).

Definition round r := [seq v <- vertices M | (r < e v)%N].
Definition round_count := foldr maxn 1%N (map e (vertices M)).
Definition round_size r := total d (round r).
Definition domain_size := total round_size (iota 0 round_count).

Definition psi (c : seq A) :=
  let R := round_count in let s := sink_size in
  let paths := mkseq (fun r => [seq out_of d (nth [::] X) (round r) | X <- sweeps]) R in
  let mixed i := out_of round_size (fun r => mix (drop ((i * R + r) * k) c) (nth [::] paths r)) (iota 0 R) in
  foldr (fun i => Rows.add (one A) (Rows.mul s (mixed i) (nth [::] (ports x) i))) [::] (iota 0 (size (ports x))).

(* If psi is injective: an inverse on its image, the map onto its cokernel, k mixes of the ports, and the next seed. *)
Definition divide (z : bigZ) :=
  let (c, z) := draw (2 * k * round_count * k) z in let (c', z) := draw (k * 2 * k) z in
  if split_off domain_size (width x) (psi c) is Some (L, K)
  then Some (L, K, mkseq (fun i => mix (drop (i * 2 * k) c') (ports x)) k, z) else None.

Definition quotient (z : bigZ) :=
  if divide z is Some (_, K, mixes, z)
  then Some (State (width x - domain_size) [seq Rows.mul (width x) P K | P <- mixes], z) else None.

(* They act on the total space. *)
Definition inverse_arrows (L : rows A) (mixes : seq (rows A)) (z : bigZ) :=
  let R := round_count in let c := (draw (k * R) z).1 in
  let back i :=
    out_of round_size (fun r => Rows.scale (scalar c (i * R + r)) (transfer A d (round r) (vertices M))) (iota 0 R) in
  let from_sinks i := Rows.mul domain_size (Rows.mul (width x) (nth [::] mixes i) L) (back i) in
  mkseq (fun i => Rows.mul sink_size (transfer A d (vertices M) sinks) (from_sinks i)) k.

End Quotient.

(* The levels may be any weights: the proof does not look at them. *)
Definition level (j : nat) :=
  let power := BigZ.shiftl 1 (of_nat j) in
  let halved w := (if 0 <? w then (w - 1) / power else if w <? 0 then w / power - of_nat (spare p) else 0)%bigZ in
  map halved (target p).
Definition depth := foldr maxn 0%N [seq to_nat (BigZ.log2 (BigZ.abs w)) | w <- target p].
Definition bottom := mkseq (fun v => if is_sink v then BigZ.opp (of_nat (spare p).+1) else 0%bigZ) n.
Definition copies (below above : seq bigZ) :=
  nth 0%N (mkseq (fun v => to_nat (item above v - (item below v + item below v))%bigZ) n).

(* From the sum x of two states for the level [below], through j more levels, to the last psi. If that is injective,
   the result is a function that computes the inverse arrows. *)
Fixpoint climb sweeps (j : nat) (below : seq bigZ) (x : state A) (z : bigZ) : option (unit -> seq (rows A)) :=
  if j is j'.+1 then
    let above := level j in let e := copies below above in
    if quotient sweeps e x z is Some (first, z) then
      if quotient sweeps e x z is Some (second, z) then climb sweeps j' above (joined first second) z else None
    else None
  else
    let e := copies below (target p) in
    if divide sweeps e x z is Some (L, _, mixes, z) then Some (fun=> inverse_arrows e x L mixes z) else None.

Definition run :=
  let count := (size sinks + size (route p) + n)%N in let (c, z) := draw (k * count) (seed p) in
  let (first, z) := draw (k * (spare p).+1) z in let (second, z) := draw (k * (spare p).+1) z in
  climb (mkseq (fun i => sweep (drop (i * count) c)) k) depth bottom (joined (start first) (start second)) z.

(* W is a subrepresentation over the upper field. *)
Variables (R : reduction A) (W : nat -> space R).

Definition is_submodule :=
  (forall v, ambient (W v) = d v) /\ forall a, maps (W (link M a).1.1) (W (link M a).1.2) (link M a).2.
Definition pairing (w : seq bigZ) : int := \sum_(v < n) integer (item w v) * (dimension (W v))%:Z.

Hypothesis subW : is_submodule.
Let ambientW := subW.1.
Let S := direct_sum W sinks.
Let T := direct_sum W (vertices M).
Let ambientS : ambient S = sink_size := ambient_sum ambientW _.
Let domain e := direct_sum (fun r => direct_sum W (round e r)) (iota 0 (round_count e)).
Let ambient_round e r : ambient (direct_sum W (round e r)) = round_size e r := ambient_sum ambientW _.
Let ambient_domain e : ambient (domain e) = domain_size e := ambient_sum (ambient_round e) _.

Definition is_sweep (X : seq (rows A)) := forall v, maps (W v) S (nth [::] X v).
Definition are_sweeps (sweeps : seq (seq (rows A))) := forall i, is_sweep (nth [::] sweeps i).
Definition promises (x : state A) (b : int) :=
  exists C, [/\ ambient C = width x, all_map S C (ports x) & (dimension C)%:Z + b <= 0].

Lemma nth_mkseq_cases U (P : U -> Prop) default f m i : P default -> P (f i) -> P (nth default (mkseq f m) i).
Proof. by case: (ltnP i m) => position; [rewrite nth_mkseq | rewrite nth_default ?size_mkseq]. Qed.

Lemma sweep_sound c : is_sweep (sweep c).
Proof.
rewrite /sweep; set X := (X in foldl _ X).
have : is_sweep X.
  by move=> v; apply: nth_mkseq_cases (maps_nil _ _) _; apply/maps_scale/maps_inclusion.
move: (drop (size (route p)) _) => c'; elim: (zip _ _) X => [|[a x] steps IH] X sweepX /=.
  by move=> v; apply: nth_mkseq_cases (maps_nil _ _) _; apply: maps_scale.
apply: IH => v; case: (link M a) (subW.2 a) => -[t h] N /= WN; rewrite nth_set_nth /=; case: eqP => [->|//].
exact: maps_add (maps_mul (ambientW h) WN (sweepX h)) (sweepX t).
Qed.

Lemma sum_vertices (f : nat -> nat) : (\sum_(v <- vertices M) f v)%N = \sum_(v < n) (f v)%:Z :> int.
Proof. by rewrite (big_morph Posz PoszD erefl) -(big_mkord xpredT (fun v => (f v)%:Z)) /index_iota subn0. Qed.

Theorem start_sound c : promises (start c) (pairing bottom).
Proof.
exists (direct_sum (fun=> S) (iota 0 (spare p).+1)); split; first exact: ambient_sum.
  by apply: all_map_mkseq => i; apply: maps_into => // j; apply/maps_scale/maps_identity.
rewrite dimension_sum big_const_seq count_predT size_iota iter_addn_0 dimension_sum big_filter big_mkcond big_distrl.
rewrite sum_vertices -big_split big1 // => v _; rewrite /item nth_mkseq //.
by case: ifP => _; rewrite /= ?integerN ?integer_nat ?integer0; lia.
Qed.

Theorem sum_sound x y b c : promises x b -> promises y c -> promises (joined x y) (b + c).
Proof.
case=> C [ambientC SC small] [D [ambientD SD small']]; exists (plus C D).
split; [by rewrite /= ambientC ambientD | | by rewrite dimension_plus; lia].
rewrite /joined -ambientS -ambientC; apply: all_map_cat; apply: (all_map_image (default := [::])) => i.
  exact: maps_beside (SC i) (maps_nil _ _).
exact: maps_beside (maps_nil _ _) (SD i).
Qed.

Lemma dimension_domain e : dimension (domain e) = (\sum_(v <- vertices M) e v * dimension (W v))%N.
Proof.
rewrite dimension_sum; under eq_bigr do rewrite dimension_sum big_filter big_mkcond.
rewrite exchange_big; apply: eq_big_seq => v vertex /=.
have /subnKC<- : (e v <= round_count e)%N.
  by rewrite /round_count; elim: (vertices M) vertex => //= w vs IH /predU1P[->|/IH]; lia.
rewrite iotaD big_cat /= [X in (_ + X)%N]big1_seq => [|r /andP[_]]; last by rewrite mem_iota add0n => /andP[/leq_gtF->].
rewrite (eq_big_seq (fun=> dimension (W v))) => [|r]; last by rewrite mem_iota => /= ->.
by rewrite big_const_seq count_predT size_iota iter_addn_0 addn0 mulnC.
Qed.

Lemma copies_enough below above :
  pairing above <= pairing below + pairing below + (dimension (domain (copies below above)))%:Z.
Proof.
rewrite dimension_domain sum_vertices -!big_split; apply: ler_sum => v _; rewrite /= /copies nth_mkseq //.
by set x := BigZ.sub _ _; have := to_nat_ge x; rewrite {1}/x integerB integerD; nia.
Qed.

Section Steps.
Variable sweeps : seq (seq (rows A)).
Hypothesis sweepsW : are_sweeps sweeps.

Lemma maps_psi e x c C : all_map S C (ports x) -> maps (domain e) C (psi sweeps e x c).
Proof.
move=> SC; rewrite /psi; elim: (iota 0 (size _)) => [|i rest IH]; first exact: maps_nil.
apply: maps_add IH; apply: maps_mul ambientS _ (SC i); apply: (maps_out_of (ambient_round e)) => r.
apply: maps_mix; apply: nth_mkseq_cases (all_map_nil _ _) _; apply: (all_map_image (default := [::])) => j.
exact: (maps_out_of ambientW _ (sweepsW j)).
Qed.

Lemma divide_sound e x z C L K mixes z' :
  ambient C = width x -> all_map S C (ports x) -> divide sweeps e x z = Some (L, K, mixes, z') ->
  all_map S C mixes /\ exists2 P, maps (domain e) C P & split_off (ambient (domain e)) (ambient C) P = Some (L, K).
Proof.
rewrite /divide ambient_domain => -> SC; case: (draw _ z) => c z1; case: (draw _ z1) => c' z2.
case injective: (split_off _ _ _) => [[L' K']|] // [<- <- <- _].
by split; [apply: all_map_mkseq => i; apply: maps_mix | exists (psi sweeps e x c) => //; apply: maps_psi].
Qed.

Theorem quotient_sound e x z y z' b :
  promises x b -> quotient sweeps e x z = Some (y, z') -> promises y (b + (dimension (domain e))%:Z).
Proof.
case=> C [ambientC SC small]; rewrite /quotient; case divided: (divide _ _ _ _) => [[[[L K] mixes] z1]|] // [<- _].
have [Smixes [P domainP /(cokernel_space (width x - domain_size e) domainP)]] := divide_sound ambientC SC divided.
case=> D [ambientD CD smaller]; exists D; split=> //; last by lia.
by apply: (all_map_image (default := [::])) => i; apply: maps_mul ambientC (Smixes i) CD.
Qed.

Lemma maps_inverse_arrows e x C L mixes z :
  ambient C = width x -> all_map S C mixes -> maps C (domain e) L -> all_map T T (inverse_arrows e x L mixes z).
Proof.
move=> ambientC SC CL; apply: all_map_mkseq => i; apply: maps_mul ambientS (maps_transfer ambientW _ _) _.
apply: maps_mul (ambient_domain e) (maps_mul ambientC (SC i) CL) _.
by apply: (maps_out_of (ambient_round e)) => r; apply/maps_scale/maps_transfer.
Qed.

Lemma climb_sound j below x z back :
  promises x (pairing below + pairing below) -> climb sweeps j below x z = Some back ->
  pairing (target p) <= 0 /\ (pairing (target p) = 0 -> all_map T T (back tt)).
Proof.
elim: j below x z => [|j IH] below x z promised; rewrite /climb -/climb.
  case divided: (divide _ _ _ _) => [[[[L K] mixes] z1]|] // [<-]; case: promised => C [ambientC SC small].
  have [Smixes [P domainP injective]] := divide_sound ambientC SC divided.
  have [D [_ _ smaller]] := cokernel_space 0 domainP injective; have enough := copies_enough below (target p).
  split=> [|weightless]; first by lia.
  by apply: maps_inverse_arrows ambientC Smixes (maps_inverse domainP injective _); lia.
case one: (quotient _ _ _ z) => [[first z1]|] //; case two: (quotient _ _ _ z1) => [[second z2]|] //; apply: IH.
have [C [? ? small]] := sum_sound (quotient_sound promised one) (quotient_sound promised two).
by exists C; split=> //; have := copies_enough below (level j.+1); lia.
Qed.

End Steps.

(* No subrepresentation has positive weight, and the inverse arrows preserve those of weight 0. *)
Theorem run_sound back :
  run = Some back -> pairing (target p) <= 0 /\ (pairing (target p) = 0 -> all_map T T (back tt)).
Proof.
rewrite /run; case: (draw _ _) => c z; case: (draw _ z) => first z1; case: (draw _ z1) => second z2.
apply: climb_sound; last by apply: sum_sound; apply: start_sound.
move=> i; apply: (nth_mkseq_cases (P := is_sweep)); last exact: sweep_sound.
by move=> v; rewrite nth_nil; apply: maps_nil.
Qed.

End Doubling.

Lemma dual_submodule (A : working) (M : module A) (R : reduction A) (W : nat -> space R) :
  is_submodule M W -> is_submodule (Module (vertex_count M) (size_at M) (reversed M)) (fun v => annihilator (W v)).
Proof.
case=> ambientW invariant; split=> // a; rewrite /link /=; case: (ltnP a (size (links M))) => position.
  by rewrite (nth_map (0%N, 0%N, [::])) //= -ambientW; apply/maps_transpose/invariant.
by rewrite nth_default ?size_map //; apply: maps_nil.
Qed.
