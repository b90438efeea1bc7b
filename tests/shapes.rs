//! Programs that repeat one thing a given number of times.

fn numbered(count: usize, line: &str) -> String {
    (0..count).map(|n| line.replace('#', &n.to_string())).collect()
}

type Generator = fn(usize) -> String;

pub(crate) const SHAPES: [(&str, Generator); 12] = [
    ("definitions", |n| numbered(n, "let f# x = x + #\n")),
    ("elements of a list", |n| format!("let a = [{}]", "1; ".repeat(n))),
    ("constructors, and cases for them", |n| {
        format!(
            "type t =\n{}let f = function\n{}",
            numbered(n, "| C#\n"),
            numbered(n, "| C# -> #\n")
        )
    }),
    ("fields, and a record of them", |n| {
        format!(
            "type t = {{\n{}}}\nlet r = {{\n{}}}",
            numbered(n, "f# : int;\n"),
            numbered(n, "f# = #;\n")
        )
    }),
    ("functions of one `let rec`", |n| {
        format!("let rec f x = x\n{}", numbered(n, "and f# x = f x\n"))
    }),
    ("modules", |n| numbered(n, "module M# = struct type t = A end\n")),
    ("items of one module", |n| format!("module M = struct\n{}end", numbered(n, "let f# x = x\n"))),
    ("type errors", |n| "let a = 1 + true\n".repeat(n)),
    ("unfinished definitions", |n| "let a = (1 +\n".repeat(n)),
    ("unclosed comments", |n| "(*\nlet a = 1\n".repeat(n)),
    ("nested parentheses", |n| format!("let a = {}1{}", "(".repeat(n), ")".repeat(n))),
    ("definitions that square a type", |n| {
        format!("let d x = (x, x)\n{}", "let d x = d (d x)\nlet d x = (x, d x)\n".repeat(n / 2))
    }),
];
