//! Numbers as the values of flags.

use std::num::{IntErrorKind, ParseIntError};
use std::str::FromStr;

use clap::{Arg, Command};

/// Makes `-7` after a flag its value, at every level, so that the flag can say what is wrong with it.
pub(crate) fn allow_negative(command: Command) -> Command {
    let allow = |argument: Arg| {
        let has_value = !argument.is_positional() && argument.get_action().takes_values();
        argument.allow_negative_numbers(has_value)
    };
    command.mut_args(allow).mut_subcommands(allow_negative)
}

/// Parses a count or a seed.
pub(crate) fn whole<T: FromStr<Err = ParseIntError>>(text: &str) -> Result<T, &'static str> {
    text.parse().map_err(|error: ParseIntError| match error.kind() {
        IntErrorKind::PosOverflow => "the number is too large",
        _ => "expected a whole number that is not negative",
    })
}
