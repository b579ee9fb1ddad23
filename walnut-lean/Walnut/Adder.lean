import Walnut.System

/-! # Addition: directly in a base, and by three facts in any other system -/

namespace Walnut

/-- It reads a sum and its two terms. The state is what the sum is ahead so far, or 2 if that is neither 0 nor 1. -/
def Automaton.adder (radix : Nat) : Automaton where
  next state symbol :=
    let sum := symbol % radix + (if state = 1 then radix else 0)
    let terms := symbol / radix % radix + symbol / radix / radix
    if state = 2 then 2 else if sum = terms then 0 else if sum = terms + 1 then 1 else 2
  out state := if state = 0 then 1 else 0
  padded := by simp

theorem Automaton.adder_state (S : System) (z x y : Nat) :
    (Automaton.adder S.radix).state [S.numeral z, S.numeral x, S.numeral y] = if z = x + y then 0 else if z = x + y + 1 then 1 else 2 := by
  by_cases empty : z + (x + y) = 0
  · obtain ⟨rfl, rfl, rfl⟩ : z = 0 ∧ x = 0 ∧ y = 0 := by omega
    exact Automaton.state_of_empty _ rfl
  have ih := adder_state S (z / S.radix) (x / S.radix) (y / S.radix)
  have digit (n : Nat) : n % S.radix < S.radix := (S.numeral n).digit_lt
  rw [Automaton.state_eq]
  show (Automaton.adder S.radix).next ((Automaton.adder S.radix).state [S.numeral (z / S.radix), S.numeral (x / S.radix), S.numeral (y / S.radix)])
    (z % S.radix + S.radix * (x % S.radix + S.radix * (y % S.radix))) = _
  rw [ih]
  simp only [Automaton.adder, pair_mod (digit z), pair_div (digit z), pair_mod (digit x), pair_div (digit x)]
  have digits := And.intro (digit z) (And.intro (digit x) (digit y))
  have parts := And.intro (Nat.div_add_mod z S.radix) (And.intro (Nat.div_add_mod x S.radix) (Nat.div_add_mod y S.radix))
  have behind := @prefix_le (z / S.radix) (x / S.radix + y / S.radix) S.radix
  have ahead := @prefix_le (x / S.radix + y / S.radix + 1) (z / S.radix) S.radix
  have level := @congrArg _ _ (z / S.radix) (x / S.radix + y / S.radix) (S.radix * ·)
  have carried := @congrArg _ _ (z / S.radix) (x / S.radix + y / S.radix + 1) (S.radix * ·)
  simp only [Nat.mul_add, Nat.mul_one] at behind ahead level carried
  repeat' split
  all_goals omega
termination_by z + (x + y)
decreasing_by
  have : 2 * (z / S.radix + (x / S.radix + y / S.radix)) ≤ z + (x + y) := total_parents [S.numeral z, S.numeral x, S.numeral y]
  omega

theorem System.base_adds (radix : Nat) (two_le : 2 ≤ radix) (z x y : Nat) :
    (Automaton.adder radix).Accepts [(System.base radix two_le).spell z, (System.base radix two_le).spell x, (System.base radix two_le).spell y] ↔ z = x + y := by
  have state : (Automaton.adder radix).state [(System.base radix two_le).spell z, (System.base radix two_le).spell x, (System.base radix two_le).spell y] = _ :=
    Automaton.adder_state (.base radix two_le) z x y
  rw [Automaton.Accepts, Automaton.output, state]
  simp only [Automaton.adder]
  repeat' split
  all_goals omega

theorem adds_of_facts {Sum : Nat → Nat → Nat → Prop} (zero : ∀ z x, Sum z x 0 ↔ z = x) (positive : ∀ x y, ¬ Sum 0 x (y + 1))
    (step : ∀ z x y, Sum (z + 1) x (y + 1) ↔ Sum z x y) (z x y : Nat) : Sum z x y ↔ z = x + y := by
  induction y generalizing z with
  | zero => exact zero z x
  | succ y ih =>
    cases z with
    | zero => exact iff_of_false (positive x y) (by omega)
    | succ z => rw [step, ih]; omega

end Walnut
