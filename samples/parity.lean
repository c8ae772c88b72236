import Std.Tactic.BVDecide

set_option sat.solver "xortrans-lean"

/-- The parity of a word, by folding it in half. -/
def folded (x : BitVec 64) : BitVec 64 :=
  let x := x ^^^ (x >>> 32)
  let x := x ^^^ (x >>> 16)
  let x := x ^^^ (x >>> 8)
  let x := x ^^^ (x >>> 4)
  let x := x ^^^ (x >>> 2)
  (x ^^^ (x >>> 1)) &&& 1

/-- The same, by a running sum from the lowest bit up. -/
def running (x : BitVec 64) : Nat → BitVec 64
  | 0 => 0
  | n + 1 => running x n ^^^ ((x >>> n) &&& 1)

theorem parities_agree (x : BitVec 64) : folded x = running x 64 := by
  simp only [folded, running]
  bv_decide
