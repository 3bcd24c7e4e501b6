//! Whether a link runs one way or both, and the words by which files say so.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::input) enum Direction {
    Directed,
    Undirected,
}

impl Direction {
    /// The meaning of a word such as `Undirected`.
    pub(in crate::input) fn named(word: &str) -> Option<Self> {
        let is = |known: &str| word.eq_ignore_ascii_case(known);
        let undirected = is("undirected") || is("mutual");
        undirected.then_some(Self::Undirected).or(is("directed").then_some(Self::Directed))
    }

    /// The meaning of the value of a `directed` attribute.
    pub(in crate::input) fn flagged(value: &str) -> Option<Self> {
        let is = |known: &str| value.eq_ignore_ascii_case(known);
        let undirected = is("false") || is("0");
        undirected.then_some(Self::Undirected).or((is("true") || is("1")).then_some(Self::Directed))
    }
}
