//! A capital letter where a small one belongs, or the reverse.

use hindsight_syntax::SyntaxKind::{self, *};
use hindsight_syntax::text::replace;

use crate::base::Namespace;
use crate::diagnose::causes::{CERTAIN, Cause, Clues, LIKELY};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let mut seen = Vec::new();
    for index in
        clues.own.clone().filter(|&it| matches!(clues.tokens.kind(it), LowerName | UpperName))
    {
        let token = clues.tokens[index];
        let is_unbound = clues.unbound.iter().any(|it| it.ranges.contains(&token.range));
        if !is_unbound && clues.error.is_none() || seen.contains(&token.text) {
            continue;
        }
        let flipped = flipped(token.text);
        let Some((message, log_odds)) = rule(clues, index, &flipped) else { continue };
        seen.push(token.text);
        let edits =
            clues.occurrences(token.range).into_iter().map(|it| replace(it.text_range(), &flipped));
        found.push(
            Cause::new(token.range, message)
                .fix(format!("Write `{flipped}`"), edits)
                .odds(log_odds),
        );
    }
}

fn flipped(name: &str) -> std::string::String {
    let mut letters = name.chars();
    let first = letters.next().unwrap_or_default();
    match first.is_uppercase() {
        true if !name.contains(char::is_lowercase) => name.to_lowercase(),
        true => first.to_lowercase().chain(letters).collect(),
        false => first.to_uppercase().chain(letters).collect(),
    }
}

/// Why the name at `index` has to be written as `flipped`, if it has.
fn rule(clues: &Clues, index: usize, flipped: &str) -> Option<(&'static str, f32)> {
    let tokens = &clues.tokens;
    let (before, after) = (tokens.kind_before(index), tokens.kind(index + 1));
    let is_in_type_item = tokens.kind(clues.item_start(index)) == TypeKw;
    let exists = |namespace| clues.find(namespace, flipped).is_some();
    if tokens.kind(index) == LowerName {
        let is_variant =
            is_in_type_item && (before == Bar || before == Equals && matches!(after, Bar | OfKw));
        return match before {
            ModuleKw | OpenKw => {
                Some(("the name of a module starts with a capital letter", CERTAIN))
            }
            ExceptionKw => Some(("the name of an exception starts with a capital letter", CERTAIN)),
            _ if is_variant => Some(("a constructor starts with a capital letter", CERTAIN)),
            _ if clues.find(Namespace::Value, tokens[index].text).is_some() => None,
            _ if after == Dot && exists(Namespace::Module) => {
                Some(("the name of a module starts with a capital letter", CERTAIN))
            }
            _ if exists(Namespace::Constructor) => {
                Some(("a constructor starts with a capital letter", LIKELY + 1.0))
            }
            _ => None,
        };
    }
    let is_keyword = SyntaxKind::is_keyword_text(flipped) || flipped == "mod";
    let is_known = clues.find(Namespace::Constructor, tokens[index].text).is_some();
    let is_parameter = tokens[clues.own.start..index]
        .iter()
        .rev()
        .find(|it| !matches!(it.kind, LowerName | UpperName | RecKw))
        .is_some_and(|it| matches!(it.kind, LetKw | AndKw | FunKw));
    let is_bound = || {
        exists(Namespace::Value) || tokens[clues.own.clone()].iter().any(|it| it.text == flipped)
    };
    match before {
        _ if after == Dot || is_known => None,
        _ if matches!(flipped, "true" | "false") => {
            Some(("`true` and `false` are written in small letters", CERTAIN))
        }
        _ if is_keyword => Some(("keywords are written in small letters", LIKELY + 1.0)),
        TypeKw | TypeVariable => Some(("the name of a type starts with a small letter", CERTAIN)),
        _ if clues.error.is_some() && exists(Namespace::Type) && before != Bar => {
            Some(("the name of a type starts with a small letter", LIKELY + 1.0))
        }
        LeftBrace | Semicolon | MutableKw if is_in_type_item => {
            Some(("the name of a field starts with a small letter", CERTAIN))
        }
        _ if is_parameter || before == ValKw || is_bound() => Some((
            "a variable starts with a small letter; a capital makes it a constructor",
            LIKELY + 1.0,
        )),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn in_a_declaration_and_at_its_uses() {
        mends(
            "type suit = «hearts→Hearts» | «spades→Spades»\nlet s = «hearts→Hearts»",
            "constructor",
        );
        mends("module «shape→Shape» = struct let n = 1 end", "module");
        mends("type «Tree→tree» = Leaf | Node of «Tree→tree»", "type");
        mends("let «Pi→pi» = 3.14\nlet tau = «Pi→pi» *. 2.", "variable");
    }

    #[test]
    fn at_a_use() {
        mends("let b = «True→true»", "small letters");
        mends("let l = «list→List».map succ [1]", "module");
        mends("let f (n : «Int→int») = n", "type");
    }
}
