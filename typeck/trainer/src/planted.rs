//! Slips planted anywhere in whole programs: in declarations, signatures and modules as well as in
//! expressions. They measure all of the advice, and not only the model.

use std::collections::BTreeMap;

use hindsight_syntax::{Source, SourceKind, SyntaxKind, SyntaxToken, TextEdit, TextRange};
use rayon::prelude::*;

use crate::case::{Effect, Program, first_error};
use crate::slips::programs;

const PROGRAMS: [(&str, &str); 6] = programs!(
    "later/dictionary" "later/interpreter" "later/library" "later/paths" "later/stacks" "later/streams"
);

/// The most slips of one kind in one program.
const EACH: usize = 4;

/// A kind of slip is written as tokens, with `«meant→written»` among them. `x` stands for any name
/// with a small letter and `X` for any with a capital, and `$1` repeats the first of those.
type Kind = (&'static str, &'static str);

/// The kinds that the advice was built with.
pub(crate) const KNOWN: &[Kind] = &[
    ("struct for sig", "type X = «sig→struct»"),
    ("sig for struct", "= «struct→sig»"),
    ("module for module type", "module «type→» X = sig"),
    ("let for val", "«val→let» x :"),
    ("= for : in a val", "val x «:→=»"),
    ("= for : in a field", "{ x «:→=»"),
    ("no end", "«end→»"),
    ("no of", "X «of→»"),
    ("no Make", "X «. Make→»"),
    ("no with type", "«with type x = X . x→»"),
    ("no with type", "«with type x = x→» ="),
    ("no module", "«X .→» x"),
    ("no open", "«open X→»"),
    ("no label", "«~ x :→»"),
    ("no tilde", "«~→» x :"),
    ("no unit argument", "x «( )→» )"),
    ("no mutable", "«mutable→»"),
    (":= for <-", "«<-→:=»"),
    ("<- for :=", "«:=→<-»"),
    ("no ref", "= «ref→»"),
    ("no and", "«and→let rec» x x"),
    ("no rec", "let «rec→»"),
    ("tuple of parameters", "let x «x x→($2, $3)» ="),
    ("tuple of parameters", "let rec x «x x→($2, $3)» ="),
    ("swapped parameters", "let x «x x→$3 $2» ="),
    ("no type parameter", "type «'a→» x"),
    ("no type parameter", "type «'v→» x"),
    ("no type argument", "«'a→» t ->"),
    ("no constructor", "Ok ( «X→» x"),
    ("no Ok", "-> «Ok→» ("),
    ("let for let*", "«let*→let» x"),
    ("misspelt member", "let «is_empty→isEmpty»"),
    ("functor not applied", "= X «( X )→»"),
    ("no unit parameter", "let x «( )→» ="),
    ("raise without brackets", "raise «( X x )→$1 $2»"),
];

/// The kinds that are only measured. Nothing is to be built for one of them without moving it up.
pub(crate) const HELD_OUT: &[Kind] = &[
    ("no struct", "= «struct→»"),
    ("no sig", "«sig→»"),
    ("no val", "«val→» x :"),
    ("no type", "«type→» x ="),
    ("no exception", "«exception→» X"),
    ("no colon in a functor", "( X «:→» X )"),
    ("= for : in a functor", "( X «:→=» X )"),
    (": for = in a module", "module X «=→:» X"),
    ("where for with", "«with→where» type"),
    (", for * in a constructor", "of x «*→,»"),
    ("-> for * in a constructor", "of x «*→->»"),
    ("* for -> in a val", ": x «->→*»"),
    (": for = in a record", "{ x «=→:»"),
    ("no done", "«done→»"),
    ("no do", "«do→»"),
    ("no fun", "( «fun→»"),
    ("no !", "«!→» x"),
    ("no dot in an index", "x «.→» ("),
    ("? for ~", "«~→?» x"),
    ("no Some", "-> «Some→» x"),
    ("when for if", "«if→when»"),
    ("no field", "x «. x→» <-"),
];

/// How the first fix of the first error does on the slips of one kind, or of several.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Score {
    pub(crate) slips: usize,
    pub(crate) offered: usize,
    pub(crate) undone: usize,
    /// The fixes that leave an error, though there was only one mistake.
    pub(crate) false_fixes: usize,
}

/// The score of all the kinds. That of each is printed, and with `lists_misses` each miss.
pub(crate) fn measure(kinds: &[Kind], lists_misses: bool) -> Score {
    let programs: Vec<Program> = kinds.par_iter().flat_map_iter(|&kind| plant(kind)).collect();
    let scores: Vec<Score> = programs.par_iter().map(|it| score(it, lists_misses)).collect();
    let (mut by_kind, mut all) = (BTreeMap::<&str, Score>::new(), Score::default());
    for (program, score) in programs.iter().zip(scores) {
        by_kind.entry(program.slip().unwrap_or_default()).or_default().add(score);
        all.add(score);
    }
    for (kind, Score { slips, offered, undone, false_fixes }) in
        by_kind.into_iter().chain([("all", all)])
    {
        println!(
            "  {slips:4} slips, {offered:4} get a fix, {undone:4} are undone, {false_fixes} fixes are false: {kind}"
        );
    }
    all
}

impl Score {
    fn add(&mut self, other: Self) {
        self.slips += other.slips;
        self.offered += other.offered;
        self.undone += other.undone;
        self.false_fixes += other.false_fixes;
    }
}

fn score(program: &Program, lists_misses: bool) -> Score {
    let error = first_error(&program.source, None);
    let fix = error.as_ref().and_then(|it| it.fixes.first());
    let is_undone = fix.is_some_and(|it| program.effect_of(&it.edits) == Effect::Exact);
    let fixed = fix.and_then(|it| TextEdit::apply(&program.source, &it.edits));
    let is_false = fixed.is_some_and(|it| first_error(&it, None).is_some());
    if let Some(error) = error.as_ref().filter(|_| lists_misses && !is_undone) {
        let (line, title) = (program.changed_line(), fix.map_or("no fix", |it| &it.title));
        println!("  miss {}: {line:?}: {:?}: {title}", program.name, error.message);
    }
    Score {
        slips: 1,
        offered: fix.is_some().into(),
        undone: is_undone.into(),
        false_fixes: is_false.into(),
    }
}

/// The programs that have an error with one slip of this kind.
fn plant((kind, pattern): Kind) -> impl Iterator<Item = Program> {
    PROGRAMS.into_iter().flat_map(move |(name, program)| {
        let tree = Source::parse(program, SourceKind::Implementation).tree();
        let tokens = tree.descendants_with_tokens().filter_map(|it| it.into_token());
        let tokens = Vec::from_iter(tokens.filter(|it| !it.kind().is_trivia()));
        let planted = (0..tokens.len()).filter_map(|start| {
            let edit = slip_at(&tokens[start..], pattern)?;
            let source = TextEdit::apply(program, std::slice::from_ref(&edit))?;
            let changed = TextRange::empty(edit.range.start());
            Some(Program::new(format!("{name} {kind}"), source, program, &[changed]))
        });
        let all = Vec::from_iter(planted.filter(|it| first_error(&it.source, None).is_some()));
        let step = all.len().div_ceil(EACH).max(1);
        all.into_iter().step_by(step)
    })
}

/// The edit that makes the slip, if `tokens` start with its pattern.
fn slip_at(tokens: &[SyntaxToken], pattern: &str) -> Option<TextEdit> {
    let [before, meant, written, after] = pattern.split(['«', '→', '»']).collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let words = Vec::from_iter([before, meant, after].into_iter().flat_map(str::split_whitespace));
    let (mut text, mut names) = (written.to_owned(), 0);
    for (word, token) in words.iter().zip(tokens.get(..words.len())?) {
        match (*word, token.kind()) {
            ("x", SyntaxKind::LowerName) | ("X", SyntaxKind::UpperName) => {
                names += 1;
                text = text.replace(&format!("${names}"), token.text());
            }
            ("x" | "X", _) => return None,
            _ => (*word == token.text()).then_some(())?,
        }
    }
    let first = before.split_whitespace().count();
    let last = first + meant.split_whitespace().count() - 1;
    Some(TextEdit { range: tokens[first].text_range().cover(tokens[last].text_range()), text })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_programs_are_correct_and_every_kind_is_planted() {
        for (name, program) in PROGRAMS {
            assert_eq!(first_error(program, None), None, "{name}");
        }
        for &kind in KNOWN.iter().chain(HELD_OUT) {
            assert!(plant(kind).next().is_some(), "{kind:?}");
        }
    }

    #[test]
    fn fixes_stay_above_their_floors_on_planted_slips() {
        for (kinds, floor) in [(KNOWN, 92), (HELD_OUT, 78)] {
            let score @ Score { slips, offered, undone, false_fixes } = measure(kinds, false);
            assert!(100 * undone >= floor * slips && 50 * false_fixes <= offered, "{score:?}");
        }
    }
}
