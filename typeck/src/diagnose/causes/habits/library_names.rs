//! The names that other languages have for what OCaml's library does.

use hindsight_syntax::text::replace;

use crate::base::Namespace;
use crate::diagnose::causes::scope::library_modules_with;
use crate::diagnose::causes::{Cause, Clues, LIKELY};

/// Some names, and the functions that they may mean, likeliest first.
#[rustfmt::skip]
const NAMES: &[(&str, &str)] = &[
    ("len size List.size List.len String.size String.len Array.size", "List.length String.length Array.length"),
    ("print println puts console.log System.out.println Console.WriteLine putStrLn", "print_endline print_int print_float"),
    ("putStr", "print_string"),
    ("printfn", "Printf.printf"),
    ("str show toString to_string Int.toString", "string_of_int string_of_float string_of_bool"),
    ("int parseInt Integer.parseInt", "int_of_float int_of_string"),
    ("real fromIntegral Real.fromInt", "float_of_int"),
    ("input getLine", "read_line"),
    ("error", "failwith"),
    ("ord", "Char.code"),
    ("chr", "Char.chr"),
    ("head List.head List.first", "List.hd"),
    ("tail List.tail List.rest", "List.tl"),
    ("reverse reversed List.reverse", "List.rev"),
    ("foldl fold reduce List.foldl List.fold List.reduce", "List.fold_left"),
    ("foldr List.foldr List.foldBack", "List.fold_right"),
    ("elem member contains includes List.contains List.member", "List.mem String.contains"),
    ("zip List.zip", "List.combine"),
    ("unzip List.unzip", "List.split"),
    ("all List.all List.forall", "List.for_all"),
    ("any List.any", "List.exists"),
    ("forEach List.app List.foreach", "List.iter Array.iter"),
    ("List.get", "List.nth"),
    ("first", "fst List.hd"),
    ("second", "snd"),
    ("charAt", "String.get"),
    ("join String.join", "String.concat"),
    ("substring String.substring", "String.sub"),
    ("upper toUpperCase", "String.uppercase_ascii"),
    ("lower toLowerCase", "String.lowercase_ascii"),
    ("strip", "String.trim"),
    ("Math.sqrt math.sqrt", "sqrt"),
    ("Math.abs", "abs abs_float"),
    ("Math.max", "max"),
    ("Math.min", "min"),
    ("Math.pow math.pow pow", "Float.pow"),
    ("Math.PI Math.pi math.pi", "Float.pi"),
    ("round Math.round", "Float.round"),
];

/// Other languages' names of types.
const TYPES: [(&str, &str); 8] = [
    ("double", "float"),
    ("real", "float"),
    ("integer", "int"),
    ("long", "int"),
    ("boolean", "bool"),
    ("str", "string"),
    ("void", "unit"),
    ("maybe", "option"),
];

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let tokens = &clues.tokens;
    for unbound in clues
        .unbound
        .iter()
        .filter(|it| it.first.is_qualified() || !clues.is_users_own(it.name.as_str()))
    {
        // The whole of a path such as `Math.sqrt`, of which only one name is unbound.
        let path = |range: &hindsight_syntax::TextRange| {
            let own = tokens.index_at(range.start());
            let is_dotted = |at: usize| tokens.kind(at) == hindsight_syntax::SyntaxKind::Dot;
            let before = (1..=own / 2).take_while(|it| is_dotted(own + 1 - 2 * it)).count();
            tokens.span(own - 2 * before, tokens.path_end(own))
        };
        let ranges: Vec<_> = unbound.ranges.iter().filter(|it| !it.is_empty()).map(path).collect();
        let Some(&first) = ranges.first() else { continue };
        let written = clues.text(first);
        let meant: Vec<&str> = match unbound.namespace {
            Namespace::Type => TYPES.iter().filter(|it| it.0 == written).map(|it| it.1).collect(),
            _ => other_names(written).collect(),
        };
        for (rank, name) in meant.into_iter().enumerate() {
            let edits =
                ranges.iter().filter(|it| clues.text(**it) == written).map(|&it| replace(it, name));
            let cause = Cause::new(
                first,
                format!("OCaml has no `{written}`; its name for that is `{name}`"),
            );
            let log_odds = if written.contains('.') { LIKELY + 1.0 } else { LIKELY - 1.0 };
            found.push(
                cause.fix(format!("Write `{name}`"), edits).odds(log_odds - rank.min(1) as f32),
            );
        }
    }
}

fn other_names(name: &str) -> impl Iterator<Item = &'static str> {
    let rows = NAMES.iter().filter(move |(names, _)| names.split(' ').any(|it| it == name));
    rows.flat_map(|(_, functions)| functions.split(' '))
}

/// The functions that a method of this name may mean, likeliest first.
pub(super) fn functions_for(clues: &Clues, method: &str) -> Vec<String> {
    let same_name =
        library_modules_with(clues, Namespace::Value, method).map(|it| format!("{it}.{method}"));
    let bare = matches!(method, "fst" | "snd").then(|| method.into());
    same_name.chain(bare).chain(other_names(method).map(String::from)).collect()
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn functions_and_types() {
        mends("let f (s : string) = «len→String.length» s", "no `len`");
        mends("let () = «System.out.println→print_endline» \"hi\"", "`print_endline`");
        mends("let l = «List.reverse→List.rev» [1]", "`List.rev`");
        mends("let f (x : «double→float») = x", "`float`");
    }
}
