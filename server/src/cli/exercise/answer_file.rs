//! Finds each answer in a file as a student has saved it: numbered or not, and perhaps under a copy of its problem.

/// The words that may come before the number of an answer, in small letters.
const HEADINGS: [&str; 6] = ["problem", "question", "exercise", "answer", "ex", "q"];

/// The answer to each of the `problems`, and a note for the teacher if something was left out.
pub(super) fn read(text: &str, problems: &[&str]) -> (Vec<String>, String) {
    let lines = Vec::from_iter(text.split(['\n', '\r']).map(str::trim));
    let is_numbered = lines.iter().any(|it| numbered(it).is_some());
    let (mut answers, mut current, mut notes) =
        (vec![String::new(); problems.len()], None, Vec::new());
    let mut unnumbered = 1..;
    for line in lines.into_iter().filter(|it| !it.is_empty()) {
        let start = match numbered(line) {
            None if is_comment(line) => continue,
            None if !is_numbered => unnumbered.next().map(|it| (it, line)),
            start => start,
        };
        if let Some((number, _)) = start {
            current = number.checked_sub(1).filter(|&it| it < problems.len());
            match current.map(|it| std::mem::take(&mut answers[it])) {
                None => notes.push(format!("there is no problem {number}")),
                Some(earlier) if !earlier.is_empty() => {
                    notes.push(format!("{number} is answered again, and the last counts"))
                }
                Some(_) => {}
            }
        }
        if let Some(index) = current {
            answers[index].extend([start.map_or(line, |it| it.1), "\n"]);
        }
    }
    let answers = answers
        .iter()
        .zip(problems)
        .map(|(answer, problem)| after_copy(answer, problem).trim().into());
    (answers.collect(), notes[..notes.len().min(3)].join("; "))
}

fn is_comment(line: &str) -> bool {
    line.starts_with(['#', '%'])
        || line.starts_with("//")
        || line.starts_with("(*") && line.ends_with("*)")
}

/// The number and the rest of `2. …`, `2) …`, `(2) …`, `- **2.** …` or `Q2: …`.
fn numbered(line: &str) -> Option<(usize, &str)> {
    let line = line.trim_start_matches(['-', '*', '#', ' ']);
    let has_heading =
        |it: &&&str| line.get(..it.len()).is_some_and(|start| start.eq_ignore_ascii_case(it));
    let heading = HEADINGS.iter().find(has_heading).map_or(0, |it| it.len());
    let start = line[heading..].trim_start_matches([' ', '(', '[']);
    let rest = start.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = start[..start.len() - rest.len()].parse().ok()?;
    let is_marked = rest.starts_with(['.', ')', ']', ':', '\t'])
        || rest.starts_with(' ') && !rest.contains('/')
        || rest.is_empty();
    is_marked.then(|| (number, rest.trim_start_matches(['.', ')', ']', ':', '*']).trim_start()))
}

/// What follows a copy of the problem, which a sheet may have wrapped and set in other symbols.
fn after_copy<'a>(answer: &'a str, problem: &str) -> &'a str {
    let is_ignored = |c: char| c.is_whitespace() || "`\\".contains(c);
    let mut rest = answer;
    for wanted in problem.replace("->", "→").chars().filter(|&it| !is_ignored(it)) {
        rest = rest.trim_start_matches(is_ignored);
        let other = match wanted {
            '→' => "->",
            '=' => "≐",
            '*' => "×",
            _ => "\0",
        };
        let Some(shorter) = rest.strip_prefix(wanted).or(rest.strip_prefix(other)) else {
            return answer;
        };
        rest = shorter;
    }
    // Equations can be their own solution.
    let rest = rest.trim_start_matches(is_ignored);
    if rest.starts_with([',', ';']) || rest.is_empty() && !problem.contains(['λ', '(']) {
        answer
    } else {
        rest
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(text: &str, answers: [&str; 2], note: &str) {
        let found = read(text, &["λx. x", "f(x) = f(a)"]);
        assert_eq!((found.0, found.1.as_str()), (answers.map(String::from).into(), note));
    }

    #[test]
    fn numbered_in_any_way_and_order() {
        check("A student\r\n\r\n1. a -> a\r\n2) x = a\r\n", ["a -> a", "x = a"], "");
        check("Q2: x = a\n(1) a ->\n  a", ["a ->\na", "x = a"], "");
        check("## Problem 1\nint\n# a comment\n- **2.** none", ["int", "none"], "");
    }

    #[test]
    fn one_on_each_line() {
        check("a -> a\n\n[1/x]\n", ["a -> a", "[1/x]"], "");
        check("a -> a", ["a -> a", ""], "");
    }

    #[test]
    fn under_a_copy_of_the_problem() {
        check("1.  `λx. x`\n  a -> a\n2.  f(x) ≐\n f(a)", ["a -> a", ""], "");
    }

    #[test]
    fn what_is_left_out_is_noted() {
        check(
            "1. a\n1. b\n3. c",
            ["b", ""],
            "1 is answered again, and the last counts; there is no problem 3",
        );
    }
}
