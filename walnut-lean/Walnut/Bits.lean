/-! # Operations on binary digits, by three facts about their graphs -/

namespace Walnut

/-- The `operation` applies the `connective` to the bits at each place. -/
structure IsBitwise (operation : Nat → Nat → Nat) (connective : Prop → Prop → Prop) : Prop where
  half : ∀ x y, operation x y / 2 = operation (x / 2) (y / 2)
  last : ∀ x y, operation x y % 2 = 1 ↔ connective (x % 2 = 1) (y % 2 = 1)

theorem IsBitwise.and : IsBitwise (· &&& ·) (· ∧ ·) := ⟨fun _ _ => Nat.and_div_two, fun _ _ => Nat.and_mod_two_eq_one⟩

theorem IsBitwise.or : IsBitwise (· ||| ·) (· ∨ ·) := ⟨fun _ _ => Nat.or_div_two, fun _ _ => Nat.or_mod_two_eq_one⟩

theorem IsBitwise.xor : IsBitwise (· ^^^ ·) (fun p q => ¬ (p ↔ q)) := ⟨fun _ _ => Nat.xor_div_two, fun _ _ => Nat.xor_mod_two_eq_one⟩

theorem IsBitwise.of_facts {operation : Nat → Nat → Nat} {connective : Prop → Prop → Prop} (bitwise : IsBitwise operation connective)
    (Graph : Nat → Nat → Nat → Prop) (half : ∀ z x y, Graph z x y → Graph (z / 2) (x / 2) (y / 2))
    (last : ∀ z x y, Graph z x y → (z % 2 = 1 ↔ connective (x % 2 = 1) (y % 2 = 1)))
    (total : ∀ x y, ∃ z, Graph z x y) (z x y : Nat) : z = operation x y ↔ Graph z x y := by
  have same_bits (place : Nat) : ∀ z x y, Graph z x y → z.testBit place = (operation x y).testBit place := by
    induction place with
    | zero =>
      intro z x y holds
      simp only [Nat.testBit_zero, last z x y holds, bitwise.last x y, decide_eq_decide]
    | succ place ih =>
      intro z x y holds
      rw [Nat.testBit_succ, Nat.testBit_succ, bitwise.half, ih _ _ _ (half z x y holds)]
  have only (z : Nat) (holds : Graph z x y) : z = operation x y := Nat.eq_of_testBit_eq fun place => same_bits place z x y holds
  obtain ⟨value, holds⟩ := total x y
  exact ⟨fun same => same ▸ only value holds ▸ holds, only z⟩

end Walnut
