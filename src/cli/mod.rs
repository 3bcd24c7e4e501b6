//! Arguments, and one function per command.
