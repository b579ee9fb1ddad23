import Walnut.Table

/-!
# Projections

The `result` is claimed to accept where the `source` does with some first track. The witness is the subset construction:
it lists the sets of states of the source, each with the state of the result, and which set follows on each symbol.

All the successors of a set are compared at once. Bit `symbol + symbols * state` says that the symbol leads to the state.
-/

namespace Walnut

structure Projection where
  /-- That of the first track, and those of the others. -/
  (radix : Nat) (radices : List Nat)
  (source result : Automaton)
  /-- The sets have the numbers from 0 to this. -/
  last : Nat
  size : (set : Nat) → Nat
  member : (set place : Nat) → Nat
  resultState : (set : Nat) → Nat
  next : (set symbol : Nat) → Nat
  /-- The first track may begin before the others. So each later member of set 0 follows from an earlier one, by a digit there. -/
  (parent digit : (place : Nat) → Nat)

namespace Projection

noncomputable def bit (p : Projection) (symbol state : Nat) : Nat :=
  Nat.shiftLeft 1 (Nat.add symbol (Nat.mul (symbols p.radices) state))

noncomputable def successors (p : Projection) (state : Nat) : Nat :=
  unionBelow (symbols p.radices) fun symbol => unionBelow p.radix fun digit =>
    p.bit symbol (p.source.next state (Nat.add digit (Nat.mul p.radix symbol)))

noncomputable def bits (p : Projection) (set : Nat) : Nat :=
  unionBelow (p.size set) fun place => p.bit 0 (p.member set place)

noncomputable def starts (p : Projection) : Bool :=
  both (Nat.beq (p.resultState 0) 0) <| both (Nat.beq (p.next 0 0) 0) <| both (Nat.beq (p.member 0 0) 0) <|
  both (Nat.ble 1 (p.size 0)) <| allBelow (Nat.sub (p.size 0) 1) fun place =>
    both (Nat.ble (p.parent place) place) <| both (Nat.ble (Nat.succ (p.digit place)) p.radix) <|
    Nat.beq (p.member 0 (Nat.succ place)) (p.source.next (p.member 0 (p.parent place)) (p.digit place))

noncomputable def rejects (p : Projection) (state : Nat) : Bool := Nat.beq (p.source.out state) 0

noncomputable def row (p : Projection) (set : Nat) : Bool :=
  forced (p.resultState set) fun result =>
  both p.starts <|
  both (Nat.beq (p.result.out result) 0 == allBelow (p.size set) fun place => forced (p.member set place) p.rejects) <|
  both (Nat.beq (unionBelow (p.size set) fun place => forced (p.member set place) p.successors)
    (unionBelow (symbols p.radices) fun symbol => Nat.shiftLeft (forced (p.next set symbol) p.bits) symbol)) <|
  allBelow (symbols p.radices) fun symbol =>
    both (Nat.ble (p.next set symbol) p.last) (Nat.beq (p.resultState (p.next set symbol)) (p.result.next result symbol))

def Has (p : Projection) (set state : Nat) : Prop := ∃ place < p.size set, p.member set place = state

theorem testBit_bit (p : Projection) {symbol other state target : Nat} (small : symbol < symbols p.radices)
    (other_small : other < symbols p.radices) :
    (p.bit other target).testBit (symbol + symbols p.radices * state) = true ↔ other = symbol ∧ target = state := by
  show (1 <<< (other + symbols p.radices * target)).testBit _ = true ↔ _
  rw [Nat.one_shiftLeft, Nat.testBit_two_pow, decide_eq_true_eq]
  refine ⟨fun same => ⟨?_, ?_⟩, fun ⟨left, right⟩ => by rw [left, right]⟩
  · rw [← pair_mod (high := target) other_small, same, pair_mod small]
  · rw [← pair_div (high := target) other_small, same, pair_div small]

theorem shift_bits (p : Projection) (set symbol : Nat) :
    Nat.shiftLeft (p.bits set) symbol = unionBelow (p.size set) fun place => p.bit symbol (p.member set place) := by
  unfold bits
  induction p.size set with
  | zero => exact Nat.zero_shiftLeft symbol
  | succ size ih =>
    show (1 <<< (0 + _) ||| unionBelow size _) <<< symbol = 1 <<< (symbol + _) ||| unionBelow size _
    rw [Nat.shiftLeft_or_distrib, ← Nat.shiftLeft_add, Nat.zero_add, Nat.add_comm, ← ih]
    rfl

/-- What the comparison of the bits says. -/
theorem has_next (p : Projection) {set symbol : Nat} (passes : p.row set = true) (small : symbol < symbols p.radices) (state : Nat) :
    p.Has (p.next set symbol) state ↔
      ∃ before, p.Has set before ∧ ∃ digit < p.radix, p.source.next before (digit + p.radix * symbol) = state := by
  simp only [row, forced_eq, both_iff, Nat.beq_eq, shift_bits] at passes
  have same := congrArg (·.testBit (symbol + symbols p.radices * state) = true) passes.2.2.1
  simp only [successors, testBit_unionBelow, eq_iff_iff] at same
  constructor
  · rintro ⟨place, within, equal⟩
    obtain ⟨before, inside, other, other_small, digit, is_digit, found⟩ :=
      same.mpr ⟨symbol, small, place, within, (p.testBit_bit small small).mpr ⟨rfl, equal⟩⟩
    obtain ⟨rfl, leads⟩ := (p.testBit_bit small other_small).mp found
    exact ⟨_, ⟨before, inside, rfl⟩, digit, is_digit, leads⟩
  · rintro ⟨_, ⟨before, inside, rfl⟩, digit, is_digit, leads⟩
    obtain ⟨other, other_small, place, within, found⟩ :=
      same.mp ⟨before, inside, symbol, small, digit, is_digit, (p.testBit_bit small small).mpr ⟨rfl, leads⟩⟩
    obtain ⟨rfl, equal⟩ := (p.testBit_bit small other_small).mp found
    exact ⟨place, within, equal⟩

section

variable (p : Projection) (two_le : 2 ≤ p.radix)

theorem state_cons (code : Nat) (xs : List Numeral) :
    p.source.state (⟨p.radix, code, two_le⟩ :: xs) =
      p.source.next (p.source.state (⟨p.radix, code / p.radix, two_le⟩ :: parents xs)) (code % p.radix + p.radix * symbol xs) :=
  p.source.state_eq _

theorem state_append {digit : Nat} (is_digit : digit < p.radix) (code : Nat) (xs : List Numeral) :
    p.source.state (⟨p.radix, digit + p.radix * code, two_le⟩ :: xs) =
      p.source.next (p.source.state (⟨p.radix, code, two_le⟩ :: parents xs)) (digit + p.radix * symbol xs) := by
  rw [state_cons, pair_mod is_digit, pair_div is_digit]

theorem has_first (passes : p.row 0 = true) {xs : List Numeral} (fits : Walnut.radices xs = p.radices) (empty : total xs = 0) (state : Nat) :
    p.Has 0 state ↔ ∃ code, p.source.state (⟨p.radix, code, two_le⟩ :: xs) = state := by
  have starts : p.starts = true := by simp only [row, forced_eq, both_iff] at passes; exact passes.1
  simp only [Projection.starts, both_iff, allBelow_iff, Nat.beq_eq, Nat.ble_eq] at starts
  obtain ⟨_, stays, first, filled, later⟩ := starts
  have at_zero : p.source.state (⟨p.radix, 0, two_le⟩ :: xs) = 0 := p.source.state_of_empty (by simpa [total] using empty)
  constructor
  · rintro ⟨place, within, rfl⟩
    induction place using Nat.strongRecOn with
    | ind place ih =>
      cases place with
      | zero => exact ⟨0, at_zero.trans first.symm⟩
      | succ place =>
        obtain ⟨earlier, is_digit, follows⟩ := later place (by show place < p.size 0 - 1; omega)
        obtain ⟨code, reached⟩ := ih (p.parent place) (by omega) (by omega)
        refine ⟨p.digit place + p.radix * code, ?_⟩
        rw [p.state_append two_le is_digit, parents_of_empty empty, symbol_of_empty empty, reached]
        exact follows.symm
  · rintro ⟨code, rfl⟩
    induction code using Nat.strongRecOn with
    | ind code ih =>
      by_cases zero : code = 0
      · exact ⟨0, filled, by rw [zero, at_zero, first]⟩
      · have closed := p.has_next passes (symbol := 0) (symbol_of_empty empty ▸ fits ▸ symbol_lt xs)
        rw [stays] at closed
        rw [state_cons, parents_of_empty empty, symbol_of_empty empty, closed]
        exact ⟨_, ih _ (Nat.div_lt_self (by omega) two_le), _, Nat.mod_lt _ (by omega), rfl⟩

theorem sound (checked : Checked p.row (p.last + 1)) (xs : List Numeral) (fits : Walnut.radices xs = p.radices) :
    p.result.Accepts xs ↔ ∃ code, p.source.Accepts (⟨p.radix, code, two_le⟩ :: xs) := by
  have rows := checked
  simp only [Checked, row, starts, rejects, forced_eq, both_iff, allBelow_iff, Nat.beq_eq, Nat.ble_eq, beq_iff_eq] at rows
  have listed : ∃ set ≤ p.last, p.resultState set = p.result.state xs ∧
      ∀ state, p.Has set state ↔ ∃ code, p.source.state (⟨p.radix, code, two_le⟩ :: xs) = state := by
    induction xs using by_digits with
    | empty xs empty =>
      exact ⟨0, Nat.zero_le _, (rows 0 (by omega)).1.1.trans (p.result.state_of_empty empty).symm,
        p.has_first two_le (checked 0 (by omega)) fits empty⟩
    | longer xs _ ih =>
      obtain ⟨set, small, result, members⟩ := ih (by simpa using fits)
      have is_symbol : symbol xs < symbols p.radices := fits ▸ symbol_lt xs
      obtain ⟨next_small, next_result⟩ := (rows set (by omega)).2.2.2 _ is_symbol
      refine ⟨_, next_small, by rw [next_result, result, ← p.result.state_eq], fun state => ?_⟩
      rw [p.has_next (checked set (by omega)) is_symbol]
      constructor
      · rintro ⟨before, inside, digit, is_digit, rfl⟩
        obtain ⟨code, rfl⟩ := (members before).mp inside
        exact ⟨_, p.state_append two_le is_digit code xs⟩
      · rintro ⟨code, rfl⟩
        exact ⟨_, (members _).mpr ⟨_, rfl⟩, _, Nat.mod_lt _ (by omega), (p.state_cons two_le code xs).symm⟩
  obtain ⟨set, small, result, members⟩ := listed
  have outputs := Bool.eq_iff_iff.mp (rows set (by omega)).2.1
  simp only [allBelow_iff, Nat.beq_eq, result] at outputs
  simp only [Automaton.Accepts, Automaton.output, ne_eq, outputs, Classical.not_forall]
  constructor
  · rintro ⟨place, within, accepts⟩
    obtain ⟨code, reached⟩ := (members _).mp ⟨place, within, rfl⟩
    exact ⟨code, reached ▸ accepts⟩
  · rintro ⟨code, accepts⟩
    obtain ⟨place, within, reached⟩ := (members _).mpr ⟨code, rfl⟩
    exact ⟨place, within, reached ▸ accepts⟩

end

end Projection

end Walnut
