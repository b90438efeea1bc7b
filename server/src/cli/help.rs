//! `hindsight help`: the usage of a command, or what the manual says of a diagnostic.

use std::io::{self, Write};

use hindsight_eval::Cause;
use hindsight_typeck::Code;
use strum::VariantArray;

use super::Status;

const MANUAL: &str = include_str!("../../../docs/diagnostics.md");

pub(super) fn run(topic: Option<&str>) -> io::Result<Status> {
    let mut program = super::program();
    program.build();
    match topic {
        None => program.print_help()?,
        Some(topic) => match program.find_subcommand_mut(topic) {
            Some(command) => command.print_long_help()?,
            None => writeln!(io::stdout(), "{}", section(topic).ok_or_else(|| unknown(topic))?)?,
        },
    }
    Ok(Status::Clean)
}

fn section(code: &str) -> Option<&'static str> {
    MANUAL.split("\n## ").skip(1).find(|it| it.lines().next() == Some(code)).map(str::trim_end)
}

fn unknown(topic: &str) -> io::Error {
    let codes = Code::VARIANTS.iter().map(<&str>::from).chain(Cause::OWN.map(Cause::code));
    let codes = Vec::from_iter(codes).join(", ");
    io::Error::other(format!("`{topic}` is neither a command nor a code. The codes are: {codes}"))
}
