//! Why a function of the library has failed, or cannot be run.

use hindsight_typeck::library_text;
use hindsight_typeck::program::LibraryName;

use super::{Evidence, LibraryCall, Report};
use crate::heap::Memory;
use crate::value::{Kind, Value};

/// The message for a name that has no code.
pub(crate) fn lacking(name: LibraryName) -> String {
    let why = match (name.module, name.member.name) {
        ("Thread" | "Event" | "Condition" | "Semaphore", _) => "needs threads",
        ("Marshal", _) | (_, "input_value" | "output_value") => {
            "needs OCaml's own format for values"
        }
        ("Unix" | "UnixLabels", _) => {
            "needs the operating system, of which Hindsight has only the clock"
        }
        ("Parsing" | "Lexing", _) => "is for generated lexers and parsers",
        _ => "needs OCaml's own runtime",
    };
    format!("`{name}` {why}")
}

/// Whether programs can name this function.
fn is_public(name: &str) -> bool {
    let (module, function) =
        name.split_once('.').filter(|it| !it.1.is_empty()).unwrap_or(("Stdlib", name));
    let mut file_name = format!("{module}.mli");
    file_name.get_mut(..1).into_iter().for_each(str::make_ascii_lowercase);
    let declares = |line: &str| {
        line.split([' ', '(']).filter(|it| !it.is_empty()).take(2).any(|it| it == function)
    };
    library_text(&file_name).is_some_and(|text| text.lines().any(declares))
}

fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

impl Evidence<'_> {
    pub(super) fn explain_library_calls(
        &self,
        calls: &[LibraryCall],
        exception: &str,
        report: &mut Report,
    ) {
        let has_reason = |it: &&LibraryCall| {
            is_public(&it.name) && self.reason(&it.name, it.arguments, exception).is_some()
        };
        let Some(call) = calls.iter().find(has_reason).or(calls.last()) else { return };
        let name = &*call.name;
        if let Some(text) = self.text_of_exception("OUnit_failure") {
            return self.explain_assertion(call, &text, report);
        }
        if let Some((_, why)) =
            self.text_of_exception("Scan_failure").as_ref().and_then(|it| it.split_once("number "))
        {
            report.message = format!("the input does not fit the format, at character {why}");
            return report.label("raises `Scanf.Scan_failure`".into());
        }
        if exception == "End_of_file" {
            report.message = "there is no more input to read".into();
            return report.label("raises `End_of_file`".into());
        }
        if !is_public(name) || matches!(name, "failwith" | "invalid_arg" | "raise" | "Lazy.force") {
            return;
        }
        let text = self.call(name, call.labels, call.arguments);
        match self.reason(name, call.arguments, exception) {
            Some(reason) => {
                report.message = reason;
                let is_indexing =
                    matches!(name, "Array.get" | "Array.set" | "String.get" | "Bytes.set");
                let subject = if is_indexing { String::new() } else { format!("`{text}` ") };
                report.label(format!("{subject}raises `{exception}`"));
            }
            None => {
                report.message = format!("`{name}` raised `{exception}`, and nothing caught it");
                report.label(format!("this is `{text}`"));
            }
        }
    }

    /// What is wrong with the arguments, if that is the reason for this exception.
    fn reason(&self, name: &str, arguments: &[Value], exception: &str) -> Option<String> {
        let (module, function) =
            name.split_once('.').filter(|it| !it.1.is_empty()).unwrap_or(("", name));
        let constructor = exception.split(' ').next()?.rsplit('.').next()?;
        let show = |value: Value| self.show(value);
        Some(match (constructor, module, function, arguments) {
            ("Division_by_zero", .., &[a, _]) => format!("`{}` is divided by zero", show(a)),
            ("Invalid_argument", ..) if exception.contains("functional value") => {
                "functions cannot be compared, and these values have functions in them".into()
            }
            (
                "Invalid_argument" | "Failure",
                _,
                "get" | "set" | "nth",
                &[collection, index, ..],
            ) => self.bad_index(collection, index.as_int()?)?,
            ("Invalid_argument", _, "sub" | "fill", &[collection, start, length, ..]) => {
                let (size, whole) = self.size(collection)?;
                format!(
                    "{whole} of length {size} has no part of length {} that starts at index {}",
                    show(length),
                    show(start)
                )
            }
            ("Invalid_argument", _, "make" | "init" | "create", &[size, ..])
                if size.as_int()? < 0 =>
            {
                format!("a length cannot be negative, and this one is {}", show(size))
            }
            ("Invalid_argument", "List" | "Array", _, [.., a, b])
                if let Some(sizes) = self.different_sizes(arguments, [*a, *b]) =>
            {
                format!(
                    "`{name}` needs two of the same length, and these have {} and {} elements",
                    sizes[0], sizes[1]
                )
            }
            ("Failure", "List", "hd", _) => {
                "`List.hd` wants a first element, but the list is `[]`".into()
            }
            ("Failure", "List", "tl", _) => {
                "`List.tl` wants to drop a first element, but the list is `[]`".into()
            }
            ("Invalid_argument", "Option", "get", _) => {
                "`Option.get` wants a `Some`, but the option is `None`".into()
            }
            ("Failure", _, "int_of_string" | "of_string" | "float_of_string", &[text]) => {
                self.bad_number(name, text)?
            }
            ("Invalid_argument", _, "bool_of_string", &[text]) => {
                format!("`{}` is neither `\"true\"` nor `\"false\"`", show(text))
            }
            ("Failure", "", "read_int" | "read_float", _) => {
                "the line that was read is not such a number, with nothing around it".into()
            }
            ("Invalid_argument", _, "chr" | "char_of_int", &[code]) => {
                format!("a character's code is from 0 to 255, and this one is {}", show(code))
            }
            ("Invalid_argument", "Random", "int", &[.., bound]) => {
                format!(
                    "the bound of `Random.int` is from 1 to 2^30 - 1, and this one is {}",
                    show(bound)
                )
            }
            ("Not_found", "List", "assoc" | "assq", &[key, _]) => {
                format!("no pair in the list has the key `{}`", show(key))
            }
            ("Not_found", "Hashtbl", "find", &[_, key]) => {
                format!("the table has no key `{}`", show(key))
            }
            ("Not_found", "Map", "find", &[key, _]) => {
                format!("the map has no key `{}`", show(key))
            }
            ("Not_found", "Set", "find", &[element, _]) => {
                format!("the set has no element `{}`", show(element))
            }
            ("Not_found", "List", "find", _) => "no element of the list passes the test".into(),
            (
                "Not_found",
                "Map" | "Set" | "Avl",
                "choose" | "min_elt" | "max_elt" | "min_binding" | "max_binding",
                _,
            ) => {
                format!("the {} is empty", module.to_lowercase())
            }
            ("Not_found", "String", "index" | "rindex", &[text, character]) => {
                format!("`{}` has no `{}` in it", show(text), show(character))
            }
            ("Not_found", "Sys", "getenv", &[variable]) => {
                format!("the environment has no variable `{}`", show(variable))
            }
            ("Empty", "Queue" | "Stack", ..) => format!("the {} is empty", module.to_lowercase()),

            _ => return None,
        })
    }

    /// How many elements something has, and what it is.
    fn size(&self, value: Value) -> Option<(usize, &'static str)> {
        let words = &self.heap.words;
        Some(match words.kind(value) {
            Some(Kind::ARRAY) => (words.fields(value)?.len(), "an array"),
            Some(Kind::STRING) => (words.bytes(value)?.len(), "a string"),
            _ if value == Value::NIL || words.kind(value) == Some(Kind::CONS) => {
                let cells = std::iter::successors(Some(value), |&it| self.heap.field(it, 1));
                (cells.take(self.heap.limit).count() - 1, "a list")
            }
            _ => return None,
        })
    }

    fn different_sizes(&self, arguments: &[Value], last: [Value; 2]) -> Option<[usize; 2]> {
        let sizes = |[a, b]: [Value; 2]| {
            Some([self.size(a)?.0, self.size(b)?.0]).filter(|it| it[0] != it[1])
        };
        // `fold_right2` has its accumulator last.
        sizes(last).or_else(|| sizes(*arguments.split_last()?.1.last_chunk()?))
    }

    fn bad_index(&self, collection: Value, index: i64) -> Option<String> {
        let (size, whole) = self.size(collection)?;
        let has = counted(size, if whole == "a string" { "character" } else { "element" });
        let range = match size {
            0 => String::new(),
            1 => ", at index 0".into(),
            _ => format!(", at the indexes 0 to {}", size - 1),
        };
        Some(format!("there is no index {index}: this is {whole} with {has}{range}"))
    }

    fn bad_number(&self, function: &str, text: Value) -> Option<String> {
        let bytes = self.heap.words.bytes(text)?;
        let what = if function.to_lowercase().contains("float") { "a float" } else { "an integer" };
        let why = match bytes {
            [] => "",
            _ if bytes.ends_with(b"\r") => ", since it ends with the `\\r` of a Windows line end",
            _ if bytes.trim_ascii().len() < bytes.len() => {
                ", since it has blanks at an end, which `String.trim` removes"
            }
            [b'-', digits @ ..] | digits
                if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit) =>
            {
                " that fits its type"
            }
            _ => "",
        };
        Some(format!("`{}` is not {what}{why}", self.show(text)))
    }

    /// The text that the exception carries, if it has this name.
    fn text_of_exception(&self, name: &str) -> Option<String> {
        let [constructor, text] = [0, 1].map(|index| self.heap.field(self.exception, index));
        let is_it =
            self.heap.words.bytes(self.heap.field(constructor?, 0)?)?.ends_with(name.as_bytes());
        Some(String::from_utf8_lossy(self.heap.words.bytes(text?).filter(|_| is_it)?).into())
    }

    fn explain_assertion(&self, call: &LibraryCall, text: &str, report: &mut Report) {
        let mut lines = Vec::from_iter(
            text.lines().filter(|&it| !it.is_empty() && it != "not equal").map(String::from),
        );
        report.message = match (&*call.name, call.arguments) {
            ("OUnit2.assert_equal", &[.., expected, actual]) => {
                let [expected, actual] = [expected, actual].map(|it| self.show(it));
                lines.retain(|it| *it != format!("expected: {expected} but got: {actual}"));
                format!("`assert_equal` expected `{expected}`, but got `{actual}`")
            }
            _ if lines.is_empty() => "this assertion does not hold".into(),
            ("OUnit2.assert_bool", _) => {
                format!("this assertion does not hold: {}", lines.remove(0))
            }
            _ => lines.remove(0),
        };
        report.notes.extend(lines);
    }
}
