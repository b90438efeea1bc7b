//! The first check of a long file, which starts while another thread is still parsing and
//! lowering it.

use std::sync::mpsc;
use std::thread;

use hindsight_syntax::{Piece, Source, SourceKind, generators};

use super::{Host, Project};
use crate::base::{FileId, limits};
use crate::driver::cache::DefinitionSyntax;
use crate::driver::preload_library;
use crate::hir::Body;

/// A shorter file, in bytes, is parsed in less time than a second thread would save.
const LONG: usize = 32 << 10;

/// Each piece that waits holds its bodies, which take more memory than all that is kept of it.
const PIECES_AHEAD: usize = 6;

/// In bytes. Most files have longer definitions than this on average.
const SHORT_DEFINITION: usize = 64;

impl Project {
    /// Does what [`add`](Self::add) and then [`check`](Self::check) do. A long file that is new to
    /// the project is parsed on a second thread meanwhile.
    pub fn load(&mut self, file_name: &str, text: &str, host: &dyn Host) -> FileId {
        if text.len() >= LONG
            && self.file(file_name).is_none()
            && !generators::is_input(file_name)
            && Source::can_parse(text)
        {
            self.check_while_parsing(file_name, text, host);
        }
        let file = self.add(file_name, text, host);
        self.check(file, host);
        file
    }

    /// The cache takes each parsed piece as an edit at the end of the file. If the thread cannot
    /// start, the channel stays empty and the caller parses the file itself.
    fn check_while_parsing(&mut self, file_name: &str, text: &str, host: &dyn Host) {
        let (file, (sender, pieces)) =
            (self.add(file_name, "", host), mpsc::sync_channel(PIECES_AHEAD));
        // Memory is freed, and used again, fastest by the thread that allocated it.
        let (give_back, used) = mpsc::channel();
        let parse = move || {
            Source::pieces(text, SourceKind::of_file(file_name)).try_for_each(|piece| {
                used.try_iter().for_each(drop);
                sender.send((bodies(&piece), piece))
            })
        };
        thread::scope(|scope| {
            let _ =
                thread::Builder::new().stack_size(limits::STACK_SIZE).spawn_scoped(scope, parse);
            preload_library();
            for (bodies, piece) in pieces {
                if let Some(document) = self.documents.get_mut(&file) {
                    document.definitions.make_room(text.len() / SHORT_DEFINITION);
                    document.append(piece);
                    document.definitions.lend_bodies(bodies);
                }
                self.check_definitions(file, host);
                let _ = give_back
                    .send(self.documents.get_mut(&file).map(|it| it.definitions.take_bodies()));
            }
        });
    }
}

fn bodies(piece: &Piece) -> Vec<Body> {
    let mut definitions = Vec::new();
    piece.entries().for_each(|entry| DefinitionSyntax::split(entry, &mut definitions));
    definitions.iter().map(DefinitionSyntax::body).collect()
}
