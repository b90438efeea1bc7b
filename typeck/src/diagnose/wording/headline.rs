//! Keeps the first line of a message short.

use crate::base::limits;

/// Where a sentence may be broken, best first, with what the second line starts with.
const BREAKS: [(&str, &str); 7] = [
    ("; ", ""),
    (": ", ""),
    (", but ", ""),
    (", so ", "so "),
    (", which ", "which "),
    (", and ", "and "),
    (" ", ""),
];

/// Moves the end of a long first line to a line of its own. Quoted code is never broken.
pub(crate) fn with_short_first_line(message: String) -> String {
    let first = message.lines().next().unwrap_or_default();
    let Some((limit, _)) = first.char_indices().nth(limits::HEADLINE_LENGTH) else {
        return message;
    };
    let is_outside_quotes = |&at: &usize| first[..at].matches('`').count().is_multiple_of(2);
    let found = BREAKS.into_iter().find_map(|(mark, start)| {
        let mut places = first.rmatch_indices(mark).map(|(at, _)| at).filter(|&at| at <= limit);
        Some((places.find(is_outside_quotes)?, mark, start))
    });
    match found {
        Some((at, mark, start)) => {
            format!("{}\n{start}{}", &message[..at], &message[at + mark.len()..])
        }
        None => message,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn breaks_between_clauses_and_outside_code() {
        let code = format!("`{}`", "a; ".repeat(20));
        let broken = with_short_first_line(format!("this is {code}, but that is {code}"));
        assert_eq!(broken, format!("this is {code}\nthat is {code}"));
        assert_eq!(with_short_first_line("short; and sweet".into()), "short; and sweet");
    }
}
