//! `#use`, `#show`, `#trace` and the like.

use hindsight_syntax::literal;
use hindsight_typeck::Host;

use super::phrases::{Directive, Input};
use super::{Event, Purpose, Toplevel};
use crate::workspace::path;

/// How many `#use` may be inside one another.
const USE_DEPTH: usize = 32;

const HELP: &str = "\
End each phrase with ;;
#use \"file.ml\";;   runs the phrases of a file
#show name;;       says what a value, a type or a module is
#trace f;;         prints each call of f, until #untrace f;; or #untrace_all;;
#quit;;            ends the session
";

pub(super) struct Tracing {
    name: String,
    is_wanted: bool,
}

impl Toplevel {
    /// `None` for a directive that the checker and the elaborator carry out.
    pub(super) fn directive(
        &mut self,
        directive: &Directive,
        input: &Input,
        files: &dyn Host,
    ) -> Option<Event> {
        let Directive { name, argument } = directive;
        Some(match name.as_str() {
            "mod_use" | "load" | "load_rec" | "require" => return None,
            "use" if argument == "\"topfind\"" => Event::Busy,
            "use" => match literal::string(argument).filter(|_| argument.starts_with('"')) {
                Some(written) => {
                    self.use_file(&String::from_utf8_lossy(&written), input.depth, files)
                }
                None => Event::Refusal("`#use` takes the name of a file, in double quotes".into()),
            },
            "show" | "show_val" | "show_type" | "show_module" | "show_module_type"
            | "show_exception" | "show_constructor" | "show_class" => self.show(argument, files),
            "trace" | "untrace" if argument.is_empty() => {
                Event::Refusal(format!("`#{name}` takes the name of a function"))
            }
            "trace" | "untrace" => {
                let tracing = Tracing { name: argument.clone(), is_wanted: name == "trace" };
                self.evaluate(
                    Input::typed(input.name.clone(), argument),
                    Purpose::Trace(tracing),
                    files,
                )
            }
            "untrace_all" => {
                let lines = self
                    .machine
                    .stop_tracing()
                    .into_iter()
                    .map(|it| it + " is no longer traced.\n");
                Event::Answer(lines.collect())
            }
            "help" => Event::Answer(HELP.into()),
            "quit" => {
                self.quit();
                Event::Busy
            }
            _ => Event::Refusal(format!(
                "there is no directive `#{name}` here; `#help;;` lists them"
            )),
        })
    }

    /// Queues the phrases of a file, as `#use` does.
    pub fn use_file(&mut self, written: &str, depth: usize, files: &dyn Host) -> Event {
        let folder = path::parent(self.project.name(self.transcript.file).unwrap_or_default());
        let text = [written.into(), format!("{written}.ml")]
            .iter()
            .find_map(|it| files.read(&path::join(folder, it)));
        let refusal = match text {
            Some(text) if depth < USE_DEPTH => {
                Input::all_in(written, "", &text, depth + 1)
                    .into_iter()
                    .rev()
                    .for_each(|it| self.queue.push_front(it));
                return Event::Busy;
            }
            Some(_) => format!(
                "`{written}` is used inside {USE_DEPTH} other files, so perhaps it uses itself"
            ),
            None => format!("the file `{written}` cannot be read"),
        };
        self.drop_dependent();
        Event::Refusal(refusal)
    }

    fn show(&mut self, name: &str, files: &dyn Host) -> Event {
        self.project.check(self.transcript.file, files);
        match &self.project.view(self.transcript.file).declarations_of(name)[..] {
            [] => Event::Refusal(format!("nothing is called `{name}`")),
            all => Event::Answer(all.join("\n") + "\n"),
        }
    }

    pub(super) fn trace(
        &mut self,
        function: Option<u64>,
        Tracing { name, is_wanted }: &Tracing,
    ) -> Event {
        let state =
            match (function.and_then(|it| self.machine.set_traced(it, *is_wanted)), is_wanted) {
                (None, _) => {
                    return Event::Refusal(format!(
                        "`{name}` is not a function that this session has defined"
                    ));
                }
                (Some(false), true) => "is now traced",
                (Some(true), true) => "is already traced",
                (Some(true), false) => "is no longer traced",
                (Some(false), false) => "was not traced",
            };
        Event::Answer(format!("{name} {state}.\n"))
    }
}
