/-! # The least number with a property, and the steps by which a formula is restated -/

namespace Walnut

open Classical in
/-- It is 0 if no number has the property. -/
noncomputable def least (P : Nat → Prop) : Nat := if h : ∃ n, P n ∧ ∀ m, P m → n ≤ m then h.choose else 0

theorem least_spec {P : Nat → Prop} {n : Nat} (holds : P n) : P (least P) ∧ ∀ m, P m → least P ≤ m := by
  have found : ∃ n, P n ∧ ∀ m, P m → n ≤ m := by
    induction n using Nat.strongRecOn with
    | ind n ih =>
      by_cases smaller : ∃ m, m < n ∧ P m
      · exact smaller.elim fun m found => ih m found.1 found.2
      · exact ⟨n, holds, fun m also => Nat.le_of_not_lt fun below => smaller ⟨m, below, also⟩⟩
  rw [least, dif_pos found]
  exact found.choose_spec

theorem least_eq {P : Nat → Prop} {value : Nat} (only : ∀ n, P n ↔ n = value) : least P = value :=
  (only _).mp (least_spec ((only value).mpr rfl)).1

/-- The same, for a property that may hold of no number. -/
theorem least_eq_or_zero {P : Nat → Prop} {value : Nat} (only : ∀ n, P n → n = value) (found : value = 0 ∨ ∃ n, P n) : least P = value := by
  by_cases holds : ∃ n, P n
  · exact holds.elim fun _ holds => only _ (least_spec holds).1
  · rw [least, dif_neg fun ⟨n, also, _⟩ => holds ⟨n, also⟩, found.resolve_right holds]

theorem by_value (P : Nat → Prop) (value : Nat) : P value ↔ ∃ n, n = value ∧ P n :=
  ⟨fun holds => ⟨value, rfl, holds⟩, fun ⟨_, same, holds⟩ => same ▸ holds⟩

theorem forall_iff_not_exists {P Q : Nat → Prop} (opposite : ∀ n, P n ↔ ¬ Q n) : (∀ n, P n) ↔ ¬ ∃ n, Q n :=
  (forall_congr' opposite).trans not_exists.symm

theorem exists_iff_or {P Q R : Nat → Prop} (cases : ∀ n, P n ↔ Q n ∨ R n) : (∃ n, P n) ↔ (∃ n, Q n) ∨ ∃ n, R n :=
  (exists_congr cases).trans exists_or

theorem split_guard {rest guard test : Prop} : rest ∧ ¬ (guard ∧ test) ↔ (rest ∧ ¬ guard) ∨ (rest ∧ guard ∧ ¬ test) := by
  by_cases holds : guard <;> simp [holds]

theorem and_congr_both {p q p' q' : Prop} (left : q → (p ↔ p')) (right : p' → (q ↔ q')) : p ∧ q ↔ p' ∧ q' :=
  (and_congr_left left).trans (and_congr_right right)

theorem restrict_left {whole part left right valid : Prop} (first : part ↔ left ∧ valid) (second : whole ↔ part ∧ right) :
    whole ↔ (left ∧ right) ∧ valid := by rw [second, first, and_right_comm]

theorem restrict_right {whole part left right valid : Prop} (first : part ↔ right ∧ valid) (second : whole ↔ left ∧ part) :
    whole ↔ (left ∧ right) ∧ valid := by rw [second, first, and_assoc]

def IsOneOf {α : Type} (letter : α) : List α → Prop
  | [] => 0 = 1
  | first :: rest => letter = first ∨ IsOneOf letter rest

def Cases {α : Type} (P : α → Prop) (letter : α) : List α → Prop
  | [] => 0 = 1
  | first :: rest => (letter = first ∧ P first) ∨ Cases P letter rest

theorem Cases.holds {α : Type} {P : α → Prop} {letter : α} {letters : List α} (cases : Cases P letter letters) : P letter := by
  induction letters with
  | nil => exact absurd cases Nat.zero_ne_one
  | cons _ _ ih => exact cases.elim (fun ⟨same, holds⟩ => same ▸ holds) ih

theorem by_letters {α : Type} (P : α → Prop) (letter : α) (letters : List α) (listed : IsOneOf letter letters) :
    P letter ↔ Cases P letter letters := by
  refine (and_iff_right listed).symm.trans ?_
  clear listed
  induction letters with
  | nil => simp [IsOneOf, Cases]
  | cons first rest ih =>
    rw [IsOneOf, Cases, or_and_right, ih]
    exact or_congr_left (and_congr_right fun same => same ▸ Iff.rfl)

/-- `min` and `max` are defined by such branches too. -/
theorem by_branches {α : Type} (P : α → Prop) (condition : Prop) [Decidable condition] (first second : α) :
    P (if condition then first else second) ↔ (condition ∧ P first) ∨ (¬ condition ∧ P second) := by
  by_cases holds : condition <;> simp [holds]

theorem eq_natAbs_iff (n : Nat) (z : Int) : n = z.natAbs ↔ (n : Int) = z ∨ (n : Int) = 0 - z := by omega

theorem eq_toNat_iff (n : Nat) (z : Int) : n = z.toNat ↔ (n : Int) = z ∨ (n = 0 ∧ z < 0) := by omega

theorem iff_not_of_not_iff {p q : Prop} (opposite : ¬ p ↔ q) : p ↔ ¬ q := Classical.not_not.symm.trans (not_congr opposite)

/-! Before there is an adder, zero and the successor come from the order. -/

theorem eq_zero_iff (z : Nat) : z = 0 ↔ ¬ ∃ y, y < z :=
  ⟨fun _ ⟨_, _⟩ => by omega, fun first => Nat.eq_zero_of_not_pos fun positive => first ⟨0, positive⟩⟩

theorem eq_succ_iff (z x : Nat) : z = x + 1 ↔ x < z ∧ ¬ ∃ y, x < y ∧ y < z :=
  ⟨fun _ => ⟨by omega, fun ⟨_, _⟩ => by omega⟩, fun ⟨_, gapless⟩ => Classical.byContradiction fun _ => gapless ⟨x + 1, by omega⟩⟩

end Walnut
