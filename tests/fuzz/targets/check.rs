//! Any program is checked, and answers every question of an editor with ranges that are in it.
#![no_main]

use hindsight::ide;
use hindsight_syntax::{TextEdit, TextRange, TextSize};
use hindsight_typeck::explain::{Options, Report};
use hindsight_typeck::{FileId, Isolated, Project};

libfuzzer_sys::fuzz_target!(|input: &[u8]| hindsight_fuzz::with_text(input, check));

fn check(text: &str) {
    let mut project = Project::default();
    let file = project.load("a.ml", text, &Isolated);
    project.view(file).signature();
    let diagnostics = project.view(file).diagnostics();
    for diagnostic in &diagnostics {
        assert!(!diagnostic.is_error() || !diagnostic.suspects.is_empty(), "{diagnostic:?}");
        let related = diagnostic.related.iter().map(|it| it.location).filter(|it| it.file == file);
        let ranges = related.map(|it| it.range).chain(diagnostic.suspects.iter().copied());
        ranges.chain([diagnostic.range]).for_each(|range| _ = &text[range]);
        diagnostic.fixes.iter().for_each(|it| assert!(TextEdit::apply(text, &it.edits).is_some()));
    }
    let choice = hindsight_fuzz::choice(text);
    let anywhere = TextSize::new(text.floor_char_boundary(choice / 16 % (text.len() + 1)) as u32);
    let offset =
        diagnostics.first().filter(|_| choice & 8 == 0).map_or(anywhere, |it| it.range.start());
    ask(&project, file, text, offset, choice % 8);
}

fn ask(project: &Project, file: FileId, text: &str, offset: TextSize, question: usize) {
    let (whole, cursor) = (TextRange::up_to(TextSize::of(text)), TextRange::empty(offset));
    let source = project.source(file).expect("the file");
    match question {
        0 => {
            ide::hover::hover(project, file, offset);
            ide::definition::type_definitions(project, file, offset);
            ide::signature_help::signature_help(project, file, offset);
        }
        1 => _ = ide::completion::complete(project, file, offset),
        2 => _ = ide::rename::rename(project, file, offset, "fresh"),
        3 => {
            let typings =
                [project.view(file).typings(whole), project.view(file).defined_types(whole)]
                    .concat();
            typings.iter().for_each(|it| _ = &text[it.range]);
            ide::highlighting::names(project, file, whole)
                .iter()
                .for_each(|it| _ = &text[it.range]);
            ide::symbols::outline(source);
            ide::folding::folds(source);
            ide::selection::selections(source, offset);
        }
        4 | 5 => {
            if let Ok(Report { explanation, .. }) =
                project.view(file).report(cursor, Options::default())
            {
                hindsight_fuzz::render(&explanation);
            }
        }
        _ => {
            for action in ide::actions::actions(project, file, cursor) {
                assert!(TextEdit::apply(text, &action.fix.edits).is_some(), "{action:?}");
            }
        }
    }
}
