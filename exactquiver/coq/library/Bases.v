(* Checks on families given by bases. They are sound for any tables, and succeed on reduced echelon forms whose
   pivots are one and the same positive integer. *)
From Bignums Require Import BigZ.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint poly matrix vector zify.
From ExactQuiver Require Import Definitions Numbers Arithmetic Matrices Families.
Set Implicit Arguments.
Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Definition bases := seq table.
Definition table_at (B : seq table) v := nth [::] B v.

Section Checks.
Variables (K : base_field) (V : representation).
Implicit Types (B L U : bases) (v : nat).

Local Notation A := (exact K).

Definition load m n (T : table) : rows A := tabulate m n (fun i j => [seq item (nth [::] part i) j | part <- T]).
Definition rank B v := height (table_at B v).
Definition columns B v := Rows.transpose (dim V v) (load (rank B v) (dim V v) (table_at B v)).
Definition numerator (a : arrow) := load (dim V (head a)) (dim V (tail a)) (entries a).

(* The matrix that picks the pivot coordinates is a left inverse of the columns, up to the factor [pivot]. *)
Definition leading (row : seq bigZ) := find is_positive row.
Definition pivot B v := if nth [::] (table_at B v) 0 is row :: _ then item row (leading row) else 1%bigZ.
Definition picker B v : rows A :=
  [seq rcons (nseq (leading row) (naught A)) (one A) | row <- nth [::] (table_at B v) 0].

Definition independent_at B v :=
  (rank B v == 0%N) || invertible K (pivot B v) &&
  Rows.eqb (Rows.mul (dim V v) (picker B v) (columns B v)) (Rows.scalar (rank B v) (of_integer A (pivot B v))).
Definition independent B := all_below (order V) (independent_at B) && (size B <= order V)%N.

(* The columns of Y lie in the span of B at v. *)
Definition contains B v (Y : rows A) :=
  let coordinates := Rows.mul (dim V v) (picker B v) Y in
  invertible K (pivot B v) &&
  Rows.eqb (Rows.mul (rank B v) (columns B v) coordinates) (Rows.scale (of_integer A (pivot B v)) Y).

Definition invariant_under B a := contains B (head a) (Rows.mul (dim V (tail a)) (numerator a) (columns B (tail a))).
Definition check_subrepresentation B := independent B && all (invariant_under B) (arrows V).
Definition check_included L U := all_below (order V) (fun v => contains U v (columns L v)).
Definition check_whole B := independent B && all_below (order V) (fun v => rank B v == dim V v).

Definition weight_of s B := sum (order V) (fun v => item s v * of_nat (rank B v))%bigZ.
Definition ranks B := mkseq (rank B) (order V).

Definition standard_bases : bases :=
  [seq [:: mkseq (fun i => rcons (nseq i 0%bigZ) 1%bigZ) n] | n <- dimensions V].

Variable F : extension K.
Local Notation span := (spanned F V).
Local Notation mx := (mx (exact_model F)).

Lemma mx_load m n T : mx m n (load m n T) = \matrix_(i, j) entry F T i j.
Proof. by apply/matrixP=> i j; rewrite !mxE get_tabulate exact_meaning -map_comp. Qed.

Definition linear_map m n (M : 'M[F]_(m, n)) := linfun (mulmx M : 'cV_n -> 'cV_m).

Lemma linear_mapE m n (M : 'M_(m, n)) x : linear_map M x = M *m x.
Proof. exact: lfunE. Qed.

Definition basis_matrix B v := mx (dim V v) (rank B v) (columns B v).

Lemma span_image B v : span B v = limg (linear_map (basis_matrix B v)).
Proof.
have column (i : 'I_(rank B v)) : \col_j entry F (table_at B v) i j = basis_matrix B v *m delta_mx i ord0.
  by apply/colP=> j; rewrite -colE /basis_matrix mx_transpose mx_load !mxE.
apply/eqP; rewrite eqEsubv; apply/andP; split.
  apply/span_subvP=> x /mapP[i]; rewrite mem_iota => lt_i ->.
  by rewrite (column (Ordinal lt_i)) -linear_mapE memv_img ?memvf.
apply/subvP=> _ /memv_imgP[y _ ->]; rewrite linear_mapE (matrix_sum_delta y) mulmx_sumr memv_suml // => i _.
rewrite mulmx_sumr memv_suml // => j _; rewrite ord1 -scalemxAr -column memvZ ?memv_span //.
by apply/mapP; exists (val i); rewrite // mem_iota /=.
Qed.

Lemma spanP B v x : reflect (exists y, x = basis_matrix B v *m y) (x \in span B v).
Proof.
rewrite span_image; apply: (iffP memv_imgP) => [[y _ ->]|[y ->]].
  by exists y; rewrite linear_mapE.
by exists y; rewrite ?memvf ?linear_mapE.
Qed.

Lemma independent_dim B v : independent B -> \dim (span B v) = rank B v.
Proof.
case/andP=> /all_belowP free short; case: (ltnP v (order V)) => [/free|beyond]; last first.
  by rewrite (family_beyond (span B)) // dimv0 /rank /table_at nth_default ?(leq_trans short).
case/predU1P=> [empty|]; first by rewrite empty /spanned [height _]empty span_nil dimv0.
case/andP=> /(number_neq0 F) pivot_neq0 /(mx_eq (exact_model F) (rank B v) (rank B v)).
rewrite mx_mul mx_scalar meaning_integer => inverse.
rewrite span_image limg_dim_eq; first by rewrite dimvf; apply: muln1.
apply/eqP; rewrite capfv; apply/lker0P=> x y; rewrite !linear_mapE => eq_xy.
by apply: (scalerI pivot_neq0); rewrite -!mul_scalar_mx -inverse -!mulmxA eq_xy.
Qed.

Lemma contains_sound B v p Y y : contains B v Y -> mx (dim V v) p Y *m y \in span B v.
Proof.
case/andP=> /(number_neq0 F) pivot_neq0 /(mx_eq (exact_model F) (dim V v) p).
rewrite mx_mul mx_scale meaning_integer => expansion.
rewrite -[_ *m y](scalerK pivot_neq0) memvZ // scalemxAl -expansion -mulmxA.
by apply/spanP; eexists.
Qed.

Lemma matrix_ofE a :
  matrix_of F V a = (number F (divisor a))^-1 *: mx (dim V (head a)) (dim V (tail a)) (numerator a).
Proof. by rewrite mx_load; apply/matrixP=> i j; rewrite !mxE mulrC. Qed.

Lemma subrepresentation_sound B : check_subrepresentation B -> subrepresentation (span B).
Proof.
case/andP=> _ /List.forallb_forall invariant a /invariant Ba _ /spanP[y ->].
by rewrite matrix_ofE -scalemxAl memvZ // mulmxA -mx_mul contains_sound.
Qed.

Lemma subrepresentation_independent B : check_subrepresentation B -> independent B.
Proof. by case/andP. Qed.

Lemma included_sound L U : check_included L U -> included (span L) (span U).
Proof.
move=> /all_belowP LU v; case: (ltnP v (order V)) => [/LU ?|/(family_beyond (span L))->]; last exact: sub0v.
by apply/subvP=> _ /spanP[y ->]; apply: contains_sound.
Qed.

Lemma span_nothing : same (span [::]) (zero F V).
Proof. by move=> v; rewrite /spanned nth_nil span_nil. Qed.

Lemma measure_nothing s : measure s (span [::]) = 0.
Proof. by apply: big1 => v _; rewrite span_nothing dimv0 mulr0. Qed.

Lemma rank_nothing v : rank [::] v = 0%N.
Proof. by rewrite /rank /table_at nth_nil. Qed.

Lemma independent_nothing : independent [::].
Proof. by rewrite /independent andbT; apply/allP=> v _; rewrite /independent_at rank_nothing. Qed.

Lemma whole_sound B : check_whole B -> same (span B) (whole F V).
Proof.
case/andP=> free /all_belowP full v; apply/eqP; rewrite eqEdim subvf dimv_whole independent_dim //=.
by case: (ltnP v (order V)) => [/full/eqP|/dim_beyond]->.
Qed.

Lemma whole_independent B : check_whole B -> independent B.
Proof. by case/andP. Qed.

Lemma between_ends B W : check_whole B -> subrepresentation W -> between (span [::]) (span B) W.
Proof. by move=> full subW; split=> // v; rewrite ?span_nothing ?(whole_sound full) ?sub0v ?subvf. Qed.

Lemma weight_ofE s B : independent B -> integer (weight_of s B) = measure s (span B).
Proof. by move=> free; rewrite integer_sum; apply: eq_bigr => v _; rewrite integerM integer_nat independent_dim. Qed.

Lemma ranksE B : independent B -> dimension_vector (span B) = ranks B.
Proof. by move=> free; apply: eq_map => v; apply: independent_dim. Qed.

End Checks.
