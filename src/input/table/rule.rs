//! A guess about a table, with a name and an example.
//!
//! Each question about a table, such as where its header is, has a list of rules. They are tried in
//! their order, and the first that applies gives the answer. A test reads every example, and checks
//! that its own rule decided it and that it was read as the rule says.

use crate::input::error::Result;

#[cfg_attr(not(test), expect(dead_code, reason = "only the test reads the names and examples"))]
pub(in crate::input) struct Rule<Test> {
    pub(in crate::input) name: &'static str,
    /// A whole file that this rule decides.
    pub(in crate::input) example: &'static str,
    /// The example's arcs, such as `a>b b>a:2`, or else a part of its warning.
    pub(in crate::input) outcome: &'static str,
    /// A function that gives `None` where the rule does not apply.
    pub(super) test: Test,
}

/// The answer of the first rule that applies. `run` calls a rule's test.
pub(super) fn first_answer<Test, Answer>(
    rules: &[Rule<Test>],
    run: impl Fn(&Test) -> Result<Option<Answer>>,
) -> Result<Option<Answer>> {
    for rule in rules {
        if let Some(answer) = run(&rule.test).transpose() {
            #[cfg(test)]
            APPLIED.with_borrow_mut(|applied| applied.insert(rule.name));
            return answer.map(Some);
        }
    }
    Ok(None)
}

#[cfg(test)]
thread_local! {
    /// The names of the rules that have applied on this thread.
    pub(in crate::input) static APPLIED: std::cell::RefCell<foldhash::HashSet<&'static str>> =
        Default::default();
}
