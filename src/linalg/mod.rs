//! Sparse and dense elimination without subtraction.
