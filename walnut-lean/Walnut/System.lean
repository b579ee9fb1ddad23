import Walnut.Automaton
import Walnut.Logic

/-!
# Number systems

In a system, the `n`-th valid string spells `n`. Shorter strings come first, so that is the `n`-th least code.
-/

namespace Walnut

structure System where
  radix : Nat
  code : Nat → Nat
  two_le : 2 ≤ radix := by decide

/-- Any string on the digits of the system, valid or not. -/
def System.numeral (S : System) (code : Nat) : Numeral := ⟨S.radix, code, S.two_le⟩

def System.spell (S : System) (n : Nat) : Numeral := S.numeral (S.code n)

def System.base (radix : Nat) (two_le : 2 ≤ radix := by decide) : System := ⟨radix, fun n => n, two_le⟩

/-- The `n`-th number with a property, counted from 0. -/
noncomputable def nth (P : Nat → Prop) : Nat → Nat
  | 0 => least P
  | n + 1 => least fun later => nth P n < later ∧ P later

/-- The system whose strings are those that an automaton accepts. -/
noncomputable def System.counted (radix : Nat) (valid : Automaton) (two_le : 2 ≤ radix := by decide) : System :=
  ⟨radix, nth fun code => valid.Accepts [⟨radix, code, two_le⟩], two_le⟩

/-- The system lists the strings that `valid` accepts, in their order. -/
structure System.Lists (S : System) (valid : Automaton) : Prop where
  increases : ∀ n, S.code n < S.code (n + 1)
  accepts : ∀ code, valid.Accepts [S.numeral code] ↔ ∃ n, S.code n = code

theorem System.base_lists (radix : Nat) (two_le : 2 ≤ radix := by decide) : (System.base radix two_le).Lists .always :=
  ⟨Nat.lt_succ_self, fun code => iff_of_true (Automaton.always_accepts _) ⟨code, rfl⟩⟩

theorem nth_spec {P : Nat → Prop} (endless : ∀ n, ∃ later, n < later ∧ P later) :
    (∀ n, nth P n < nth P (n + 1)) ∧ ∀ m, P m ↔ ∃ n, nth P n = m := by
  have first := (endless 0).elim fun _ found => least_spec found.2
  have next (n : Nat) := (endless (nth P n)).elim fun _ found => least_spec (P := fun later => nth P n < later ∧ P later) found
  refine ⟨fun n => (next n).1.1, fun m => ⟨fun holds => ?_, ?_⟩⟩
  · apply Classical.byContradiction
    intro missed
    have below (n : Nat) : n ≤ nth P n ∧ nth P n < m := by
      induction n with
      | zero => exact ⟨Nat.zero_le _, Nat.lt_of_le_of_ne (first.2 m holds) fun same => missed ⟨0, same⟩⟩
      | succ n ih =>
        exact ⟨Nat.lt_of_le_of_lt ih.1 (next n).1.1, Nat.lt_of_le_of_ne ((next n).2 m ⟨ih.2, holds⟩) fun same => missed ⟨n + 1, same⟩⟩
    have := below m
    omega
  · rintro ⟨n, rfl⟩
    cases n with
    | zero => exact first.1
    | succ n => exact (next n).1.2

theorem System.counted_lists {radix : Nat} {valid : Automaton} (two_le : 2 ≤ radix)
    (endless : ∀ code, ∃ later, code < later ∧ valid.Accepts [(System.base radix two_le).spell later]) :
    (System.counted radix valid two_le).Lists valid :=
  ⟨(nth_spec endless).1, (nth_spec endless).2⟩

/-- In the state 0 the two strings are equal so far, in 1 the first is smaller, and in 2 it is greater. -/
def Automaton.less (radix : Nat) : Automaton where
  next state symbol := if state ≠ 0 then state else if symbol % radix < symbol / radix then 1 else if symbol % radix = symbol / radix then 0 else 2
  out state := if state = 1 then 1 else 0
  padded := by simp

/-- One number is a whole step ahead of another once its prefix is. -/
theorem prefix_le {small large : Nat} (radix : Nat) (ahead : small < large) : radix * small + radix ≤ radix * large :=
  Nat.mul_le_mul_left radix ahead

theorem Automaton.less_state (S : System) (x y : Nat) :
    (Automaton.less S.radix).state [S.numeral x, S.numeral y] = if x < y then 1 else if x = y then 0 else 2 := by
  by_cases empty : x + y = 0
  · obtain ⟨rfl, rfl⟩ : x = 0 ∧ y = 0 := by omega
    exact Automaton.state_of_empty _ rfl
  have ih := less_state S (x / S.radix) (y / S.radix)
  have digits : x % S.radix < S.radix ∧ y % S.radix < S.radix := ⟨(S.numeral x).digit_lt, (S.numeral y).digit_lt⟩
  have := Nat.div_add_mod x S.radix
  have := Nat.div_add_mod y S.radix
  have := @prefix_le (x / S.radix) (y / S.radix) S.radix
  have := @prefix_le (y / S.radix) (x / S.radix) S.radix
  have : x / S.radix = y / S.radix → S.radix * (x / S.radix) = S.radix * (y / S.radix) := congrArg _
  rw [Automaton.state_eq]
  show (Automaton.less S.radix).next ((Automaton.less S.radix).state [S.numeral (x / S.radix), S.numeral (y / S.radix)])
    (x % S.radix + S.radix * (y % S.radix)) = _
  rw [ih]
  simp only [Automaton.less, pair_mod digits.1, pair_div digits.1]
  repeat' split
  all_goals omega
termination_by x + y
decreasing_by
  have : 2 * (x / S.radix + y / S.radix) ≤ x + y := total_parents [S.numeral x, S.numeral y]
  omega

namespace System.Lists

variable {S : System} {valid : Automaton} (lists : S.Lists valid)
include lists

theorem code_lt {x y : Nat} (smaller : x < y) : S.code x < S.code y := by
  induction smaller with
  | refl => exact lists.increases x
  | step _ ih => exact Nat.lt_trans ih (lists.increases _)

theorem less (x y : Nat) : (Automaton.less S.radix).Accepts [S.spell x, S.spell y] ↔ x < y := by
  have := @code_lt _ _ lists x y
  have := @code_lt _ _ lists y x
  have : x = y → S.code x = S.code y := congrArg _
  rw [Automaton.Accepts, Automaton.output, System.spell, System.spell, Automaton.less_state]
  simp only [Automaton.less]
  repeat' split
  all_goals omega

theorem is_valid (n : Nat) : valid.Accepts [S.spell n] := (lists.accepts _).mpr ⟨n, rfl⟩

/-- To quantify over the valid strings is to quantify over the numbers. -/
theorem exists_iff (P : Numeral → Prop) : (∃ code, P (S.numeral code) ∧ valid.Accepts [S.numeral code]) ↔ ∃ n, P (S.spell n) :=
  ⟨fun ⟨_, holds, is_valid⟩ => ((lists.accepts _).mp is_valid).imp fun _ same => by rwa [System.spell, same],
    fun ⟨n, holds⟩ => ⟨_, holds, lists.is_valid n⟩⟩

theorem project (P : Numeral → Prop) {result : Prop} {source Q : Nat → Prop} (projected : result ↔ ∃ code, source code)
    (restricted : ∀ code, source code ↔ P (S.numeral code) ∧ valid.Accepts [S.numeral code]) (meaning : ∀ n, P (S.spell n) ↔ Q n) :
    result ↔ ∃ n, Q n :=
  projected.trans <| (exists_congr restricted).trans <| (lists.exists_iff P).trans (exists_congr meaning)

end System.Lists

end Walnut
