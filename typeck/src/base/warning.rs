//! OCaml's numbered warnings, and the flags that turn them on and make them fatal.

use std::ops::RangeInclusive;

/// Those of OCaml's warnings that Hindsight finds, with OCaml's names and numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Warning {
    CommentStart = 1,
    CommentNotEnd = 2,
    Deprecated = 3,
    IgnoredPartialApplication = 5,
    LabelsOmitted = 6,
    MethodOverride = 7,
    PartialMatch = 8,
    MissingRecordFieldPattern = 9,
    NonUnitStatement = 10,
    RedundantCase = 11,
    RedundantSubpat = 12,
    InstanceVariableOverride = 13,
    IllegalBackslash = 14,
    UnerasableOptionalArgument = 16,
    IgnoredExtraArgument = 20,
    NonreturningStatement = 21,
    UselessRecordWith = 23,
    UnusedVar = 26,
    UnusedVarStrict = 27,
    WildcardArgToConstantConstr = 28,
    DuplicateDefinitions = 30,
    UnusedValueDeclaration = 32,
    UnusedOpen = 33,
    UnusedTypeDeclaration = 34,
    UnusedForIndex = 35,
    UnusedAncestor = 36,
    UnusedConstructor = 37,
    UnusedExtension = 38,
    UnusedRecFlag = 39,
    NonoptionalLabel = 43,
    UnexpectedDocstring = 50,
    WrongTailcallExpectation = 51,
    FragileLiteralPattern = 52,
    UnreachableCase = 56,
    AmbiguousVarInPatternGuard = 57,
    UnusedOpenBang = 66,
    UnusedFunctorParameter = 67,
    UnusedField = 69,
}

impl Warning {
    /// Whether OCaml gives it while it reads the text, and so before it has seen any attribute.
    pub(crate) fn ignores_attributes(self) -> bool {
        use Warning::*;
        matches!(self, CommentStart | CommentNotEnd | IllegalBackslash | UnexpectedDocstring)
    }
}

/// What becomes of a warning.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Treatment {
    Hidden,
    Shown,
    Fatal,
}

/// The warnings that are in force. Each set has one bit for each number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct WarningFlags {
    enabled: u128,
    fatal: u128,
    /// `-strict-sequence`: a statement must have type `unit`, whatever the sets say.
    pub(crate) is_sequence_strict: bool,
}

/// The set that the `+` and `-` of a specification change.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum WarningSet {
    Enabled,
    Fatal,
}

/// A text such as `+a-4@8..10`, as the argument of `-w` or of `[@warning]`.
pub(crate) struct Specification(Vec<(Sign, u128)>);

#[derive(Clone, Copy)]
enum Sign {
    Add,
    Remove,
    /// `@`
    EnableAsFatal,
}

impl Default for WarningFlags {
    /// As `ocamlc` has them with no flags.
    fn default() -> Self {
        let off = [4..=4, 7..=7, 9..=9, 27..=27, 29..=30, 32..=42, 44..=45, 48..=48, 50..=50];
        let off = off.into_iter().chain([60..=60, 66..=70]).map(bits);
        Self { enabled: !off.sum::<u128>(), fatal: 0, is_sequence_strict: false }
    }
}

impl WarningFlags {
    /// What these arguments of `ocamlc` make of the defaults.
    pub(crate) fn of_arguments(arguments: &[String]) -> Self {
        let (mut flags, mut rest) = (Self::default(), arguments.iter());
        while let Some(argument) = rest.next() {
            let set = match argument.as_str() {
                "-w" => WarningSet::Enabled,
                "-warn-error" => WarningSet::Fatal,
                other => {
                    flags.is_sequence_strict |= other == "-strict-sequence";
                    flags.is_sequence_strict &= other != "-no-strict-sequence";
                    continue;
                }
            };
            if let Some(specification) = rest.next().and_then(|it| Specification::parse(it)) {
                flags.apply(set, &specification);
            }
        }
        flags
    }

    pub(crate) fn apply(&mut self, set: WarningSet, specification: &Specification) {
        for &(sign, numbers) in &specification.0 {
            let changed =
                if set == WarningSet::Enabled { &mut self.enabled } else { &mut self.fatal };
            match sign {
                Sign::Add => *changed |= numbers,
                Sign::Remove => *changed &= !numbers,
                Sign::EnableAsFatal => {
                    self.enabled |= numbers;
                    self.fatal |= numbers;
                }
            }
        }
    }

    pub(crate) fn treatment(self, warning: Warning) -> Treatment {
        let bit = 1 << warning as u8;
        match (self.enabled & bit != 0, self.fatal & bit != 0) {
            _ if warning == Warning::NonUnitStatement && self.is_sequence_strict => {
                Treatment::Fatal
            }
            (false, _) => Treatment::Hidden,
            (true, false) => Treatment::Shown,
            (true, true) => Treatment::Fatal,
        }
    }
}

impl Specification {
    /// `None` if OCaml would not read it, or if it names a warning that Hindsight does not find.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let (sign, name) = Sign::split(text);
        if name.len() > 1 && name.bytes().all(|it| it.is_ascii_lowercase() || it == b'-') {
            match name.parse::<Warning>() {
                Ok(it) => return Some(Self(vec![(sign.unwrap_or(Sign::Add), 1 << it as u8)])),
                Err(_) if name.split('-').any(|word| word.len() > 3) => return None,
                Err(_) => {}
            }
        }
        let (mut steps, mut rest) = (Vec::new(), text);
        while !rest.is_empty() {
            let sign;
            (sign, rest) = Sign::split(rest);
            let first = rest.chars().next()?;
            if first.is_ascii_alphabetic() {
                let by_case = if first.is_ascii_uppercase() { Sign::Add } else { Sign::Remove };
                steps.push((sign.unwrap_or(by_case), of_letter(first)));
                rest = &rest[1..];
            } else {
                let (low, after) = number(rest)?;
                let high;
                (high, rest) = after.strip_prefix("..").map_or(Some((low, after)), number)?;
                steps.push((sign?, bits(low..=high)));
            }
        }
        Some(Self(steps))
    }
}

impl Sign {
    fn split(text: &str) -> (Option<Self>, &str) {
        match text.split_at_checked(1) {
            Some(("+", rest)) => (Some(Self::Add), rest),
            Some(("-", rest)) => (Some(Self::Remove), rest),
            Some(("@", rest)) => (Some(Self::EnableAsFatal), rest),
            _ => (None, text),
        }
    }
}

fn number(text: &str) -> Option<(u32, &str)> {
    let rest = text.trim_start_matches(|it: char| it.is_ascii_digit());
    Some((text[..text.len() - rest.len()].parse().ok()?, rest))
}

fn bits(numbers: RangeInclusive<u32>) -> u128 {
    numbers.take_while(|&it| it < u128::BITS).map(|it| 1 << it).sum()
}

fn of_letter(letter: char) -> u128 {
    match letter.to_ascii_lowercase() {
        'a' => u128::MAX,
        'c' => bits(1..=2),
        'd' => 1 << 3,
        'f' => 1 << 5,
        'k' => bits(32..=39),
        'l' => 1 << 6,
        'm' => 1 << 7,
        'p' => 1 << 8,
        'r' => 1 << 9,
        's' => 1 << 10,
        'u' => bits(11..=12),
        'v' => 1 << 13,
        'x' => bits(14..=24) | 1 << 30,
        'y' => 1 << 26,
        'z' => 1 << 27,
        _ => 0,
    }
}

#[cfg(test)]
mod tests {
    use super::Treatment::*;
    use super::*;

    /// The treatment of warnings 8, 10 and 27.
    #[track_caller]
    fn check(arguments: &str, expected: [Treatment; 3]) {
        let flags =
            WarningFlags::of_arguments(&Vec::from_iter(arguments.split(' ').map(Into::into)));
        let some = [Warning::PartialMatch, Warning::NonUnitStatement, Warning::UnusedVarStrict];
        assert_eq!(some.map(|it| flags.treatment(it)), expected);
    }

    #[test]
    fn numbers_ranges_letters_and_names() {
        check("-g", [Shown, Shown, Hidden]);
        check("-w @5..28-10", [Fatal, Hidden, Fatal]);
        check("-w a -w Z", [Hidden, Hidden, Shown]);
        check("-w +a-p -w @unused-var-strict", [Hidden, Shown, Fatal]);
        check("-w -a-z -w +fragile-match", [Hidden; 3]);
        check("-w +1..99999", [Shown; 3]);
    }

    #[test]
    fn only_an_enabled_warning_is_fatal() {
        check("-warn-error +a", [Fatal, Fatal, Hidden]);
        check("-w @a -warn-error -8", [Shown, Fatal, Fatal]);
    }

    #[test]
    fn a_strict_sequence_is_no_warning_to_turn_off() {
        check("-strict-sequence -w -a", [Hidden, Fatal, Hidden]);
        check("-strict-sequence -no-strict-sequence", [Shown, Shown, Hidden]);
    }

    #[test]
    fn what_cannot_be_read_changes_nothing() {
        check("-w -8é -w 8 -w -8.. -w", [Shown, Shown, Hidden]);
    }
}
