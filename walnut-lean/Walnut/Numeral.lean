/-!
# Strings of digits

A string without leading zeros is held as the number that it spells in the base of its radix, which is its *code*. So the
Fibonacci representation `101` of 4 has the code 5. Several strings are read side by side, and a *symbol* packs one digit
of each.
-/

namespace Walnut

structure Numeral where
  radix : Nat
  code : Nat
  two_le : 2 ≤ radix

/-- The string without its last digit. -/
def Numeral.parent (x : Numeral) : Numeral := { x with code := x.code / x.radix }

def parents (xs : List Numeral) : List Numeral := xs.map Numeral.parent

def radices (xs : List Numeral) : List Nat := xs.map Numeral.radix

/-- This is 0 exactly if all the strings are empty. -/
def total : List Numeral → Nat
  | [] => 0
  | x :: xs => x.code + total xs

/-- The last digits. That of the first string changes fastest. -/
def symbol : List Numeral → Nat
  | [] => 0
  | x :: xs => x.code % x.radix + x.radix * symbol xs

/-- How many symbols there are. -/
def symbols : List Nat → Nat
  | [] => 1
  | radix :: rest => radix * symbols rest

@[simp] theorem radices_parents (xs : List Numeral) : radices (parents xs) = radices xs := by
  simp [radices, parents, Numeral.parent, Function.comp_def]

theorem total_parents (xs : List Numeral) : 2 * total (parents xs) ≤ total xs := by
  induction xs with
  | nil => simp [parents, total]
  | cons x xs ih =>
    have : x.code / x.radix ≤ x.code / 2 := Nat.div_le_div_left x.two_le (by omega)
    simp only [parents, List.map, total, Numeral.parent] at ih ⊢
    omega

theorem symbol_of_empty {xs : List Numeral} (empty : total xs = 0) : symbol xs = 0 := by
  induction xs with
  | nil => rfl
  | cons x xs ih =>
    have both : x.code = 0 ∧ total xs = 0 := by simp only [total] at empty; omega
    simp [symbol, both.1, ih both.2]

theorem parents_of_empty {xs : List Numeral} (empty : total xs = 0) : parents xs = xs := by
  induction xs with
  | nil => rfl
  | cons x xs ih =>
    obtain ⟨radix, code, _⟩ := x
    obtain ⟨rfl, rest⟩ : code = 0 ∧ total xs = 0 := by simp only [total] at empty; omega
    simpa [parents, Numeral.parent] using ih rest

theorem pair_lt {low high radix count : Nat} (digit : low < radix) (rest : high < count) :
    low + radix * high < radix * count := by
  have := Nat.mul_le_mul_left radix (Nat.succ_le_of_lt rest)
  rw [Nat.mul_succ] at this
  omega

theorem pair_mod {low high radix : Nat} (digit : low < radix) : (low + radix * high) % radix = low := by
  rw [Nat.add_mul_mod_self_left, Nat.mod_eq_of_lt digit]

theorem pair_div {low high radix : Nat} (digit : low < radix) : (low + radix * high) / radix = high := by
  rw [Nat.add_mul_div_left _ _ (by omega), Nat.div_eq_of_lt digit, Nat.zero_add]

theorem Numeral.digit_lt (x : Numeral) : x.code % x.radix < x.radix :=
  Nat.mod_lt _ (by have := x.two_le; omega)

theorem symbol_lt (xs : List Numeral) : symbol xs < symbols (radices xs) := by
  induction xs with
  | nil => exact Nat.one_pos
  | cons x xs ih => exact pair_lt x.digit_lt ih

/-- Induction on the length of the longest string. -/
theorem by_digits {P : List Numeral → Prop} (empty : ∀ xs, total xs = 0 → P xs)
    (longer : ∀ xs, total xs ≠ 0 → P (parents xs) → P xs) (xs : List Numeral) : P xs :=
  if h : total xs = 0 then empty xs h else longer xs h (by_digits empty longer (parents xs))
termination_by total xs
decreasing_by have := total_parents xs; omega

/-! ## Choosing tracks -/

def track : List Numeral → Nat → Numeral
  | [], _ => ⟨2, 0, Nat.le_refl 2⟩
  | x :: _, 0 => x
  | _ :: xs, place + 1 => track xs place

/-- The strings at some places, which may repeat. -/
def pick (places : List Nat) (xs : List Numeral) : List Numeral := places.map (track xs)

/-- Puts the digit at a `place` of a `symbol` before the digits `later`. The kernel runs recursors faster than equations. -/
noncomputable def pushDigit (radices : List Nat) (later : Nat) : (place symbol : Nat) → Nat :=
  radices.rec (fun _ _ => Nat.mul 2 later) fun radix _ rest place symbol =>
    place.rec (Nat.add (Nat.mod symbol radix) (Nat.mul radix later)) fun place _ => rest place (Nat.div symbol radix)

/-- The symbol of the chosen tracks. -/
noncomputable def pickSymbol (places radices : List Nat) (symbol : Nat) : Nat :=
  places.rec 0 fun place _ later => pushDigit radices later place symbol

theorem pushDigit_symbol (xs : List Numeral) (later place : Nat) :
    pushDigit (radices xs) later place (symbol xs) =
      (track xs place).code % (track xs place).radix + (track xs place).radix * later := by
  induction xs generalizing place with
  | nil => exact (Nat.zero_add _).symm
  | cons x xs ih =>
    cases place with
    | zero => exact congrArg (· + x.radix * later) (pair_mod x.digit_lt)
    | succ place => exact (congrArg (pushDigit (radices xs) later place) (pair_div x.digit_lt)).trans (ih place)

theorem symbol_pick (places : List Nat) (xs : List Numeral) :
    symbol (pick places xs) = pickSymbol places (radices xs) (symbol xs) := by
  induction places with
  | nil => rfl
  | cons place places ih =>
    show _ = pushDigit (radices xs) (pickSymbol places (radices xs) (symbol xs)) place (symbol xs)
    rw [pushDigit_symbol, ← ih]
    rfl

theorem parents_pick (places : List Nat) (xs : List Numeral) : parents (pick places xs) = pick places (parents xs) := by
  have commutes (place : Nat) : (track xs place).parent = track (parents xs) place := by
    induction xs generalizing place with
    | nil => simp [track, parents, Numeral.parent]
    | cons x xs ih => cases place with
      | zero => rfl
      | succ place => exact ih place
  simp only [parents, pick, List.map_map]
  exact List.map_congr_left fun place _ => commutes place

theorem pick_of_empty (places : List Nat) {xs : List Numeral} (empty : total xs = 0) : total (pick places xs) = 0 := by
  have halves := total_parents (pick places xs)
  rw [parents_pick, parents_of_empty empty] at halves
  omega

end Walnut
