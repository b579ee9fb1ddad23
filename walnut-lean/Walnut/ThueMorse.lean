import Walnut.Morphism

/-! # The Thue-Morse word is the parity of the binary ones -/

namespace Walnut

/-- How many ones `n` has in base 2. -/
def binaryOnes (n : Nat) : Nat := if n = 0 then 0 else binaryOnes (n / 2) + n % 2

theorem binaryOnes_eq (n : Nat) : binaryOnes n = binaryOnes (n / 2) + n % 2 := by
  by_cases zero : n = 0
  · rw [zero]; rfl
  · rw [binaryOnes, if_neg zero]

/-- The left side is the `T` of every statement. -/
theorem thueMorse_eq_parity (n : Nat) : fixedPoint [(0, [0, 1]), (1, [1, 0])] 0 n = binaryOnes n % 2 := by
  refine fixedPoint_eq _ 0 (binaryOnes · % 2) (fun i p => p = 2 * i) [0, 1] rfl ?_ (by simp [binaryOnes]) (by omega) n
  rintro i _ rfl
  have even := binaryOnes_eq (2 * i + 0)
  have odd := binaryOnes_eq (2 * i + 1)
  rw [show (2 * i + 0) / 2 = i by omega] at even
  rw [show (2 * i + 1) / 2 = i by omega] at odd
  show (_ = 0 ∧ binaryOnes (2 * i + 0) % 2 = 0 ∧ binaryOnes (2 * i + 1) % 2 = 1 ∧ 2 * i + 2 = 2 * (i + 1)) ∨
    (_ = 1 ∧ binaryOnes (2 * i + 0) % 2 = 1 ∧ binaryOnes (2 * i + 1) % 2 = 0 ∧ 2 * i + 2 = 2 * (i + 1)) ∨ 0 = 1
  simp only
  omega

end Walnut
